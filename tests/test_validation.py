from pathlib import Path

from benchmarks import validation


def test_the_page_holds_what_its_command_prints(test_data, capsys):
    validation.main(test_data / "patients")
    page = (Path(__file__).parents[1] / "docs/validation.md").read_text(encoding="utf-8")
    tables = capsys.readouterr().out.strip().split("\n\n")
    assert len(tables) == 5
    assert [table for table in tables if table not in page] == []
