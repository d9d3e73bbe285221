"""The pages of the Assessment section."""

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from stillhand.formats import limits
from stillhand.web.access import CLINICIAN
from stillhand.web.pages import add_page, render_page

router = APIRouter(include_in_schema=False)


@router.get("/assessment/import", dependencies=[CLINICIAN])
async def import_recording(request: Request) -> HTMLResponse:
    in_words = (
        f"Up to {limits.MAX_FILE_BYTES / 1e9:g} GB, or {limits.MAX_UNPACKED_BYTES / 1e9:g} GB "
        f"unpacked, and {limits.MAX_DURATION_S // 3600} hours, at {limits.MIN_RATE_HZ} Hz or more."
    )
    return render_page(
        request, "Import", entry="import", max_bytes=limits.MAX_FILE_BYTES, limits=in_words
    )


add_page(router, "/assessment", "assessment", "Assessment")
add_page(router, "/assessment/visits/{case_id}", "visit", "Visit")
add_page(router, "/assessment/compare", "compare", "Compare visits")
add_page(router, "/cases/{case_id}/signals", "signals", "Signal analysis")
