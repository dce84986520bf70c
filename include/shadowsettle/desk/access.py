"""Who is asking, and whether they may. Airflow leaves a plugin's routes open, so `guard` stands before every one."""

import hashlib
import hmac
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, HTTPException, Request


@dataclass(frozen=True)
class Visitor:
    name: str
    can_edit: bool
    form_token: str  # a page of another site cannot read it, and so cannot send a form in this person's name
    start_settle: Callable[[], None]


class NotLoggedIn(Exception):
    pass


async def airflow_visitor(request: Request) -> Visitor:
    """Whoever may view the `settle` DAG may read the desk, and whoever may start it may change things."""
    from airflow.api_fastapi.app import get_auth_manager
    from airflow.api_fastapi.auth.managers.models.resource_details import DagAccessEntity, DagDetails
    from airflow.api_fastapi.core_api.security import bearer_scheme, get_user
    from airflow.configuration import conf

    try:
        user = await get_user(request, None, await bearer_scheme(request))
    except HTTPException as error:
        raise NotLoggedIn from error
    manager, settle = get_auth_manager(), DagDetails(id="settle")
    if not manager.is_authorized_dag(method="GET", user=user, details=settle):
        raise HTTPException(403, "Your Airflow role may not view the settle DAG, and so may not use the desk.")
    name = user.get_name()
    secret = conf.get_mandatory_value("api", "secret_key").encode()
    return Visitor(
        name=name,
        can_edit=manager.is_authorized_dag(method="POST", user=user, details=settle, access_entity=DagAccessEntity.RUN),
        form_token=hmac.new(secret, f"desk form for {name}".encode(), hashlib.sha256).hexdigest(),
        start_settle=lambda: _start_settle(name),
    )


async def guard(request: Request, visitor: Annotated[Visitor, Depends(airflow_visitor)]) -> None:
    request.state.visitor = visitor
    if request.method in ("GET", "HEAD"):
        return
    if not visitor.can_edit:
        raise HTTPException(403, "You are logged in as a viewer, who cannot change anything.")
    token = str((await request.form()).get("form_token", ""))
    is_from_here = request.headers.get("sec-fetch-site", "same-origin") == "same-origin"
    if not (is_from_here and hmac.compare_digest(token.encode(), visitor.form_token.encode())):
        raise HTTPException(403, "This form did not come from the desk. Open its page again, and send it from there.")


def _start_settle(name: str) -> None:
    from airflow.api.common.trigger_dag import trigger_dag
    from airflow.utils.types import DagRunTriggeredByType

    trigger_dag("settle", triggered_by=DagRunTriggeredByType.UI, triggering_user_name=name, replace_microseconds=False)
