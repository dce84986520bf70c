"""The desk's pages. Each module has `routes`, an APIRouter, which the app finds and serves behind the login."""
