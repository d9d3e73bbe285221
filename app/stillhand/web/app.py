"""The FastAPI application."""

from fastapi import FastAPI

from stillhand import __version__
from stillhand.acquisition.theatre import Theatre
from stillhand.web import case_pages, links
from stillhand.web.errors import ERROR_RESPONSES, handle_errors
from stillhand.web.pages import mount_static
from stillhand.web.routes import (
    agreement,
    alignments,
    assessment,
    calibration,
    cases,
    events,
    health,
    live,
    phone,
    profiles,
    recording,
    results,
    sensors,
    signal,
    sync,
)

API_PREFIX = "/api/v1"

API_ROUTERS = [
    assessment.router,
    alignments.router,
    calibration.router,
    agreement.router,
    cases.router,
    events.router,
    health.router,
    live.router,
    phone.router,
    profiles.router,
    recording.router,
    results.router,
    sensors.router,
    sync.router,
    signal.router,
]
PAGE_ROUTERS = [
    alignments.pages,
    case_pages.router,
    links.router,
    phone.pages,
    sensors.pages,
]


def create_app(theatre: Theatre | None) -> FastAPI:
    """With no theatre, the application can only describe itself."""
    app = FastAPI(
        title="Stillhand",
        version=__version__,
        openapi_url=f"{API_PREFIX}/openapi.json",
        # The stock documentation pages load their scripts from the internet.
        docs_url=None,
        redoc_url=None,
        # No setting in the environment may send requests' details to a collector.
        telemetry={"auto_configure": False, "tracing": False, "metrics": False, "logs": False},
    )
    app.state.theatre = theatre
    handle_errors(app)
    for router in API_ROUTERS:
        app.include_router(router, prefix=API_PREFIX, responses=ERROR_RESPONSES)
    for router in PAGE_ROUTERS:
        app.include_router(router)
    mount_static(app)
    return app
