import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stillhand.errors import InvalidInputError
from stillhand.formats.spreadsheet import guard_text, unguard_text
from stillhand.formats.text import decode_text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *[
            ("name = 'Zürich 5 µV'\n", name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32")
        ],
        *[
            ("Parästhesie à la main, déviation\n", name)
            for name in ("cp1252", "mac_roman", "cp850")
        ],
        ("effect = café", "cp1252"),
        ("note,Онемение правой руки и нарушение речи\n", "cp1251"),
        ('description = "Пуми Сисуле"\n', "cp1251"),
        ("note,右手のしびれと構音障害があります\n", "cp932"),
    ],
)
def test_decodes_what_editors_save(text, encoding):
    assert decode_text(text.replace("\n", "\r\n").encode(encoding)) == text


def test_refuses_what_is_not_text():
    with pytest.raises(InvalidInputError, match="not a text file"):
        decode_text(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")


@settings(derandomize=True)
@given(st.text("'=+-@ \ta1", max_size=5))
def test_guarded_text_is_no_formula_and_comes_back(text):
    assert not guard_text(text).lstrip().startswith(("=", "+", "-", "@"))
    assert unguard_text(guard_text(text)) == text
