from playwright.sync_api import expect

from tests.support.browser import assert_accessible, screenshot
from tests.support.stored_cases import Script


def test_filters_bring_cases_in_and_too_few_pairs_are_named(server, screens):
    script = Script().test(-2, "EDCBAA", {0.5: "0", 1: "0", 1.5: "2", 2: "2", 2.5: "3", 3: "4"})
    script.store(server.theatre.database, diagnosis="Essential tremor")
    script.store(server.theatre.database, diagnosis="Dystonia", origin="simulated")
    page = screens.open()
    page.context.add_cookies([server.cookie("viewer")])
    page.goto(f"{server.url}/cases")
    page.get_by_role("link", name="Agreement").click()
    cohort = page.get_by_test_id("cohort")
    expect(cohort).to_have_text("1 case included. Left out: 1 case (simulated or replayed).")
    spearman = page.get_by_role("row", name="Spearman, categories")
    expect(spearman).to_contain_text("Too few pairs: 6 of the 10 needed.")
    screenshot(page, "agreement-few", full_page=True)

    page.get_by_label("Include simulated").check()
    expect(page.get_by_text("include 1 simulated or replayed case")).to_be_visible()
    by_eye_c = page.get_by_role("row", name="Average C").get_by_role("cell")
    expect(by_eye_c).to_have_text(["0", "2", "2", "0", "0"])
    expect(page.get_by_role("row", name="Same category")).to_contain_text("50.0 % (6)")
    rho = server.api.get("/agreement?simulated=true").json()["categories"]["spearman"]["rho"]
    expect(spearman).to_contain_text(f"{rho:.3f}, p < 0.001")
    expect(page.get_by_role("img", name="AV, by eye: median 3.0 mA")).to_be_visible()
    assert_accessible(page)

    page.get_by_label("Diagnosis").select_option("Dystonia")
    expect(cohort).to_contain_text("1 case (outside the filters)")
    page.reload()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    assert download.value.suggested_filename == "agreement.csv"
    assert download.value.path().read_text("utf-8-sig").count("\nrating_pair,") == 6
    page.get_by_label("Last day").fill("2001-01-01")
    expect(page.get_by_text("Too few pairs: there are none yet")).to_be_visible()
