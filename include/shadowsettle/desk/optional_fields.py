"""Types for a form's optional fields, which a browser sends as empty text when they are left blank."""

from datetime import date
from decimal import Decimal
from typing import Annotated

from pydantic import BeforeValidator

BLANK_IS_NONE = BeforeValidator(lambda value: None if value == "" else value)

OptionalDate = Annotated[date | None, BLANK_IS_NONE]
OptionalNumber = Annotated[Decimal | None, BLANK_IS_NONE]
