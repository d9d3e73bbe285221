from contextlib import ExitStack

import pytest
from fastapi import APIRouter, Request, UploadFile
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from stillhand.web.access import upload_of
from stillhand.web.account_pages import local_path
from stillhand.web.guard import MAX_BODY_BYTES
from stillhand.web.network import Network
from tests.support.accounts import add_user, browser_of, cookie_header
from tests.support.server import TIMEOUT_S

NEW_CASE = {"pseudonym": "P-02"}


def socket_of(case, headers, **options):
    url = f"{case.server.url.replace('http', 'ws')}/api/v1{case.path}/live"
    return connect(url, additional_headers=headers, proxy=None, **options)


def close_code(socket):
    try:
        for _ in range(300):
            socket.recv(TIMEOUT_S)
    except ConnectionClosed as closed:
        return closed.rcvd.code
    return None


def test_a_change_by_cookie_needs_the_header_and_one_by_token_does_not(server):
    add_user(server, "neurologist", "clinician")
    cookie = cookie_header(browser := browser_of(server, "neurologist"))
    bare = server.client()
    assert bare.get("/cases", headers=cookie).json() == []
    assert bare.post("/cases", json=NEW_CASE, headers=cookie).status_code == 403
    assert browser.post("/cases", json=NEW_CASE).json()["created_by"] == "neurologist"
    assert server.api.post("/cases", json=NEW_CASE).status_code == 201
    assert len(server.api.get("/cases").json()) == 2


def test_another_origin_is_refused_on_routes_and_on_the_socket(server):
    add_user(server, "neurologist", "clinician")
    browser, case = browser_of(server, "neurologist"), server.new_case()
    for origin in ("http://other.invalid", "null", "http://127.0.0.1:1", f"{server.url}.invalid"):
        assert browser.post("/cases", json=NEW_CASE, headers={"Origin": origin}).status_code == 403
        assert server.api.get("/cases", headers={"Origin": origin}).status_code == 403
        with pytest.raises(InvalidStatus, match="403"):
            socket_of(case, cookie_header(browser), origin=origin)
    with socket_of(case, cookie_header(browser), origin=server.url) as socket:
        assert "snapshot" in socket.recv(TIMEOUT_S)


def test_another_host_name_is_refused_on_routes_and_on_the_socket(server):
    upgrade = {
        "Connection": "Upgrade",
        "Upgrade": "websocket",
        "Sec-WebSocket-Version": "13",
        "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
    }
    live, foreign = f"{server.new_case().path}/live", {"Host": f"other.invalid:{server.port}"}
    for path, headers in [("/health", {}), ("/cases", {}), (live, upgrade)]:
        refusal = server.api.get(path, headers=foreign | headers)
        assert (refusal.status_code, "by this name" in refusal.text) == (400, True)
    assert server.api.get("/cases", headers={"Host": f"LOCALHOST:{server.port}"}).is_success


def test_the_names_that_a_server_answers_to():
    network = Network(names=("theatre.example", "*.ward.example"))
    ours = ["localhost", "127.0.0.1:8420", "[::1]:8420", "theatre.example.:1", "a.ward.example"]
    theirs = ["", "localhost.example", "127.0.0.1.example", "x@localhost", "a.b.ward.example"]
    assert [host for host in ours + theirs if network.answers_to(host)] == ours


def test_an_open_socket_ends_with_its_sign_in(server):
    admin, case = server.client("admin"), server.new_case()
    changes = {
        "signs out": ("DELETE", "/session", None),
        "is disabled": ("PUT", "/users/{}", {"role": "clinician", "disabled": True}),
        "is demoted": ("PUT", "/users/{}", {"role": "viewer", "disabled": False}),
        "is reset": ("PUT", "/users/{}/password", {"password": "x" * 10}),
        "is signed out": ("DELETE", "/users/{}/sessions", None),
    }
    with ExitStack() as stack:
        sockets = {}
        for name, (method, path, body) in changes.items():
            user_id, browser = add_user(server, name, "clinician"), browser_of(server, name)
            cookie = cookie_header(browser)
            sockets[name] = stack.enter_context(socket_of(case, cookie))
            actor = browser if name == "signs out" else admin
            assert actor.request(method, path.format(user_id), json=body).is_success
            after = browser.post("/cases", json=NEW_CASE, headers=cookie)
            assert after.status_code == (403 if name == "is demoted" else 401), name
        codes = {name: close_code(socket) for name, socket in sockets.items()}
    assert codes == dict.fromkeys(changes, 1008)


def test_an_open_socket_ends_with_its_token_and_others_stay(server):
    case, admin = server.new_case(), server.client("admin")
    with case.socket("viewer") as revoked, case.socket() as kept:
        token = next(token for token in admin.get("/tokens").json() if token["role"] == "viewer")
        assert admin.delete(f"/tokens/{token['id']}").status_code == 204
        assert close_code(revoked) == 1008
        marker = case.enter("marker")
        while marker["id"] not in kept.recv(TIMEOUT_S):
            pass


def test_bodies_are_limited_whether_or_not_they_state_their_length(server):
    large = b" " * (MAX_BODY_BYTES + 1)
    for content in (large, iter([large[:10], large[10:]])):
        refusal = server.api.post("/cases", content=content)
        assert (refusal.status_code, "1 MB" in refusal.json()["detail"]) == (413, True)
    assert server.client().post("/session", content=large).status_code == 413


def test_an_upload_route_allows_more_but_only_to_its_role(server):
    uploads = APIRouter(prefix="/api/v1", dependencies=[upload_of(3_000_000)])

    @uploads.post("/form")
    def form(file: UploadFile):
        return file.size

    @uploads.post("/raw")
    async def raw(request: Request):
        return len(await request.body())

    server.app.include_router(uploads)
    fits, too_large = bytes(2_000_000), bytes(3_000_001)
    assert server.api.post("/form", files={"file": fits}).json() == len(fits)
    assert server.api.post("/raw", content=fits).json() == len(fits)
    assert server.api.post("/form", files={"file": too_large}).status_code == 413
    assert server.api.post("/raw", content=iter([too_large])).status_code == 413
    # Were the body read first, this broken form would be answered with 400.
    broken = {"content": fits, "headers": {"Content-Type": "multipart/form-data; boundary=x"}}
    assert server.client().post("/form", **broken).status_code == 401
    assert server.client("viewer").post("/form", **broken).status_code == 403


def test_answers_are_not_cached_sniffed_or_framed(server):
    headers = server.api.get("/cases").headers
    assert (headers["cache-control"], headers["x-content-type-options"]) == ("no-store", "nosniff")
    assert "frame-ancestors 'none'" in headers["content-security-policy"]


def test_a_page_leads_to_the_sign_in_and_only_back_to_this_site(server):
    response = server.client().get(f"{server.url}/account?a=1&b=%2F")
    assert response.headers["location"] == "/sign-in?next=/account%3Fa%3D1%26b%3D%252F"
    back = server.api.get(server.url + response.headers["location"])
    assert back.headers["location"] == "/account?a=1&b=%2F"
    for elsewhere in ("//a.invalid", "/\\a.invalid", "/\t/a.invalid", "https://a.invalid", ""):
        assert local_path(elsewhere) == "/"
