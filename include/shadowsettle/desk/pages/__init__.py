"""Each module here has `routes`, an APIRouter, and is served behind the login by being here."""
