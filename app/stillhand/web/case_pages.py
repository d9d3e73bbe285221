"""The pages of cases: the list, the set-up, the theatre screen, the review and the agreement."""

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse, RedirectResponse

from stillhand.web.access import CLINICIAN, VIEWER, Viewer
from stillhand.web.pages import add_page, render_page

router = APIRouter(include_in_schema=False, dependencies=[VIEWER])


@router.get("/")
async def home() -> RedirectResponse:
    return RedirectResponse("/cases")


@router.get("/cases")
async def case_list(request: Request, user: Viewer) -> HTMLResponse:
    return render_page(request, "Cases", entry="cases", may_write=user.is_at_least("clinician"))


add_page(router, "/cases/new", "new-case", "New case", dependencies=[CLINICIAN])
add_page(router, "/cases/{case_id}/setup", "setup", "Set-up", dependencies=[CLINICIAN])
add_page(router, "/cases/{case_id}", "theatre", "Theatre", navigation=False)
add_page(router, "/cases/{case_id}/review", "review", "Review")
add_page(router, "/agreement", "agreement", "Agreement")
