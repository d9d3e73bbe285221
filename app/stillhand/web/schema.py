"""Prints the OpenAPI description, with the live socket's messages added, for the type generator."""

import json
from typing import Any

from fastapi import APIRouter

from stillhand.acquisition.messages import LiveMessage
from stillhand.web.app import create_app


def openapi_with_live_messages() -> dict[str, Any]:
    # OpenAPI has no place for a websocket, so a route that is never served carries its types.
    carrier = APIRouter()
    carrier.add_api_route("/live-messages", lambda: None, response_model=LiveMessage, name="live")
    app = create_app(None)
    app.include_router(carrier)
    return app.openapi()


if __name__ == "__main__":
    print(json.dumps(openapi_with_live_messages()))
