"""Users with a password, and HTTP clients that behave as their browsers do."""

from contextlib import closing
from functools import cache

from stillhand.store import users
from stillhand.store.database import Database
from stillhand.store.passwords import hash_password

PASSWORD = "a few plain words"
FROM_A_PAGE = {"X-Requested-With": "stillhand"}


@cache
def _password_hash():
    return hash_password(PASSWORD)


def add_user(server, name, role):
    with closing(Database(server.folder)) as database, database.writing() as session:
        return users.add_user(session, name, role, _password_hash(), "a test").id


def try_password(client, name, password=PASSWORD):
    return client.post("/session", json={"name": name, "password": password})


def browser_of(server, name):
    client = server.client()
    client.headers.update({**FROM_A_PAGE, "Origin": server.url})
    response = try_password(client, name)
    assert response.status_code == 204, response.text
    return client


def cookie_header(client):
    return {"Cookie": "; ".join(f"{name}={value}" for name, value in client.cookies.items())}


def audit_log(server, *actions):
    """(who, action, detail), oldest first."""
    lines = server.client("admin").get("/audit", params={"action": actions}).json()
    return [(line["who"], line["action"], line["detail"]) for line in reversed(lines)]


def sign_in(page, name, password=PASSWORD):
    page.get_by_label("Name").fill(name)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()


def open_as(screens, server, role, path, **options):
    page = screens.open(**options)
    page.context.add_cookies([server.cookie(role)])
    page.goto(server.url + path)
    return page
