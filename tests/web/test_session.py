import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest
from fastapi import HTTPException
from sqlalchemy import event

from stillhand.store import audit
from stillhand.store.tables import utc_now
from stillhand.web import sign_ins, throttle
from stillhand.web.links import first_admin_link, one_time_link
from tests.support.accounts import (
    PASSWORD,
    add_user,
    audit_log,
    browser_of,
    cookie_header,
    try_password,
)
from tests.support.server import TIMEOUT_S, eventually


def test_the_link_creates_one_admin_and_survives_a_refused_password(server):
    link, client = first_admin_link(server.app), server.client()
    body = {"code": link.rpartition("/")[2], "name": "head", "password": PASSWORD}

    def create(**changes):
        return client.post("/session/first-admin", json=body | changes)

    assert create(code="guess").status_code == 403
    refusal = create(password="brief")
    assert (refusal.json()["errors"][0]["field"], "brief" in refusal.text) == ("password", False)
    assert create().status_code == 204
    assert client.get("/session").json() == {"name": "head", "role": "admin"}
    client.cookies.clear()
    assert create(name="second").status_code == 403
    another = first_admin_link(server.app).rpartition("/")[2]
    assert create(name="second", code=another).status_code == 403


def test_the_demos_link_works_once(server):
    link, first = server.url + one_time_link(server.app, "/cases?hint=1"), server.client()
    assert first.get(link).headers["location"] == "/cases?hint=1"
    assert first.get("/session").json() == {"name": "demo", "role": "admin"}
    assert server.client().get(link).status_code == 403
    assert try_password(server.client(), "demo", "").status_code == 401


def test_a_sign_in_outlasts_a_restart_and_no_secret_is_stored(server):
    password = "crème brûlée à deux"
    new = {"name": " Zoë  Ü ", "role": "viewer", "password": password}
    assert server.client("admin").post("/users", json=new).json()["name"] == "Zoë Ü"
    client = server.client()
    assert try_password(client, password, password).status_code == 401
    # Capitals, and accents typed as letter plus mark.
    response = try_password(client, "ZOE\u0308 ü", password.replace("è", "e\u0300"))
    flags = response.headers["set-cookie"].lower().split("; ")
    assert {"httponly", "samesite=lax"} <= set(flags)
    cookie = cookie_header(client)
    server.stop()
    server.start()
    assert server.client().get("/session", headers=cookie).json()["name"] == "Zoë Ü"
    assert audit_log(server, "sign_in", "sign_in_refused") == [
        ("unknown name", "sign_in_refused", "From 127.0.0.1"),
        ("Zoë Ü", "sign_in", "From 127.0.0.1"),
    ]
    with closing(sqlite3.connect(server.theatre.database.path)) as connection:
        everything = "\n".join(connection.iterdump())
    assert "$argon2id$" in everything
    for secret in (password, cookie["Cookie"].partition("=")[2], server.token("admin")):
        assert secret not in everything


def test_users_keep_distinct_names_and_one_admin(server):
    head, admin = add_user(server, "head", "admin"), server.client("admin")
    twin = {"name": "HEAD", "role": "viewer", "password": PASSWORD}
    assert admin.post("/users", json=twin).status_code == 409
    assert admin.post("/users", json=twin | {"name": "a\x1b[2J"}).status_code == 422
    for access in ({"role": "viewer", "disabled": False}, {"role": "admin", "disabled": True}):
        assert "only admin" in admin.put(f"/users/{head}", json=access).json()["detail"]
    add_user(server, "deputy", "admin")
    assert admin.put(f"/users/{head}", json=access).json()["disabled"]
    assert try_password(server.client(), "head").status_code == 401
    assert "argon2" not in admin.get("/users").text


def test_a_new_password_needs_the_old_one_and_ends_the_other_sign_ins(server):
    add_user(server, "nurse", "viewer")
    here, elsewhere = browser_of(server, "nurse"), browser_of(server, "nurse")
    change = {"current_password": "a wrong guess", "password": "other plain words"}
    assert here.put("/session/password", json=change).status_code == 422
    assert here.put("/session/password", json=change | {"current_password": PASSWORD}).is_success
    assert [client.get("/session").status_code for client in (here, elsewhere)] == [200, 401]
    assert try_password(elsewhere, "nurse", "other plain words").status_code == 204


def test_no_sign_in_expires_during_a_recording(server, monkeypatch):
    def hours_later(hours):
        monkeypatch.setattr(sign_ins, "utc_now", lambda: utc_now() + timedelta(hours=hours))
        return browser.get("/session").status_code

    add_user(server, "neurologist", "clinician")
    browser, case = browser_of(server, "neurologist"), server.new_case()
    assert [hours_later(11.9), hours_later(12.1)] == [200, 401]
    hours_later(0)
    case.record()
    assert hours_later(30) == 200
    cookie = cookie_header(browser)
    server.stop()
    server.start()
    browser = server.client()
    browser.headers.update(cookie)
    server.app.state.sign_ins.sweep()
    assert hours_later(30) == 200
    case.stop()
    assert [hours_later(30.9), hours_later(31.1)] == [200, 401]
    server.app.state.sign_ins.sweep()
    case.record()
    assert hours_later(31.2) == 401


def test_guessing_is_slowed_and_the_running_case_is_not(server):
    add_user(server, "neurologist", "clinician")
    add_user(server, "nurse", "viewer")
    browser, case, guesser = browser_of(server, "neurologist"), server.new_case(), server.client()
    server.app.state.sign_ins.throttle = counted = throttle.Throttle(lambda: 0)
    busy = threading.Event()
    sign_ins._password_thread.submit(busy.wait, TIMEOUT_S)
    with ThreadPoolExecutor(8) as pool:
        guesses = [pool.submit(try_password, guesser, "neurologist", "guess") for _ in range(8)]
        eventually(lambda: sum(guess.done() for guess in guesses) == 3)
        assert browser.post(f"{case.path}/events", json={"kind": "marker"}).status_code == 201
        assert sum(guess.done() for guess in guesses) == 3
        busy.set()
    assert sorted(guess.result().status_code for guess in guesses) == [401] * 5 + [429] * 3
    assert try_password(guesser, "neurologist").headers["retry-after"] == "2"
    assert try_password(server.client(), "nurse").status_code == 204
    counted.attempt("another device", "neurologist")


def test_the_wait_doubles_up_to_half_a_minute_and_changing_the_name_does_not_help():
    now_s, waits_s = 0, []
    counted = throttle.Throttle(lambda: now_s)
    while len(waits_s) < 7:
        try:
            counted.attempt("tablet", "nurse")
        except HTTPException as refusal:
            waits_s.append(int(refusal.headers["Retry-After"]))
            now_s += waits_s[-1]
    assert waits_s == [2, 4, 8, 16, 30, 30, 30]
    for number in range(throttle.FREE_FOR_A_DEVICE):
        counted.attempt("laptop", f"name {number}")
    with pytest.raises(HTTPException):
        counted.attempt("laptop", "one more")
    for _ in range(100):
        counted.attempt("desk", "nurse")
        counted.succeeded("desk", "nurse")


def test_those_signed_in_need_neither_the_writer_nor_a_writable_disk(server):
    add_user(server, "neurologist", "clinician")
    browser, case = browser_of(server, "neurologist"), server.new_case()
    database = server.theatre.database
    with database.writing() as session:
        session.connection().exec_driver_sql("BEGIN IMMEDIATE")
        assert browser.get(case.path).status_code == server.api.get(case.path).status_code == 200
    # Every connection now refuses to write, as SQLite does when the disk is full.
    event.listen(database.engine, "checkout", lambda raw, *_: raw.execute("PRAGMA query_only=ON"))
    assert browser.post(f"{case.path}/events", json={"kind": "marker"}).status_code == 507
    server.app.state.sign_ins.sweep()
    audit.record(database, "neurologist", "export")
    assert browser.get(f"{case.path}/results").status_code == 200
    with case.socket() as socket:
        assert "snapshot" in socket.recv(TIMEOUT_S)
