"""The Assessment section's routes."""

from fastapi import APIRouter

from stillhand.web.routes.assessment import comparisons, protocols, spans, visits

router = APIRouter(tags=["assessment"])
for part in (comparisons, protocols, spans, visits):
    router.include_router(part.router)
