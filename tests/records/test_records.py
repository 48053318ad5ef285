import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from striation import records, repair

FLEET = pd.DataFrame(
    {
        "aircraft": [45695, 45695, 7],
        "delivered": "1980-01-01",
        "date": ["1984-01-01", "1988-01-01", "1988-01-01"],
        "hours": [4000, 16_000, None],
        "landings": [8000, 16_000, None],
    }
)


def dates(*texts, **options):
    reports = pd.DataFrame({"aircraft": 1, "date": list(texts)})
    return records.join_utilisation(reports, FLEET, **options).date.dt.strftime("%Y-%m-%d").tolist()


def test_every_report_is_kept_and_flagged():
    reports = pd.DataFrame(
        {
            "aircraft": ["45695", 45695.0, 45695, 45695, 7, 8, None],
            "date": ["1986-01-01", "1992-01-01", "1979-01-01", None, *["1984-01-01"] * 3],
        },
        index=list("gfedcba"),
    )
    before = reports.copy()
    joined = records.join_utilisation(reports, FLEET)
    pd.testing.assert_frame_equal(reports, before)
    assert joined.status.tolist() == [
        "interpolated",
        "extrapolated",
        "before delivery",
        "no date",
        "no readings",
        *["unknown aircraft"] * 2,
    ]
    assert joined.matched.tolist() == [True, True, *[False] * 5]
    expected = np.array([[6, 10_000, 12_000], [12, 24_000, 24_000]])
    assert joined[["age", "hours", "landings"]].to_numpy()[:2] == pytest.approx(expected, rel=1e-3)
    assert records.cumulative_findings(joined).findings.tolist() == [1, 2, 3, 7]


def test_readings_that_fall_are_refused():
    reports = pd.DataFrame({"aircraft": [45695], "date": "1985-01-01"})
    with pytest.raises(ValueError, match="45695 must have hours that never fall"):
        records.join_utilisation(reports, FLEET.assign(hours=[9, 8, 7]))


def test_a_finding_and_its_repair_are_merged_without_chaining():
    reports = pd.DataFrame(
        {
            "aircraft": [1, 1, 1, 2, 1, 1],
            "location": ["STA 817", "sta  817", "STA 817", "STA 817", None, None],
            "date": [f"1987-02-{day:02}" for day in (10, 2, 20, 2, 2, 2)],
        }
    )
    merged = records.merge_reports(reports, within_days=14)
    assert merged.merged.tolist() == [(1, 0), (2,), (3,), (4,), (5,)]


def test_the_criteria_on_rows_of_table_3_5():
    published = {"727": (2364, 36_315, 3294), "757": (130, 667, 16), "JETSTM": (160, 1837, 0)}
    reports = pd.concat(
        pd.DataFrame(
            {
                "model": model,
                "aircraft": np.arange(count) % aircraft,
                "part": np.where(np.arange(count) < skin, "Skin panel", "Frame"),
            }
        )
        for model, (aircraft, count, skin) in published.items()
    )
    table = records.criticality(reports)
    assert table[["aircraft", "reports", "skin_reports"]].to_numpy().tolist() == [
        list(row) for row in published.values()
    ]
    assert table.criterion_1.tolist() == [True, False, True]
    assert table.criterion_2.tolist() == [True, False, False]


def test_day_and_month_are_never_guessed():
    assert dates("01/02/1985", "25/03/1985") == ["1985-02-01", "1985-03-25"]
    assert dates("01/02/1985", "03/25/1985") == ["1985-01-02", "1985-03-25"]
    assert dates("01/02/1985", date_order="mdy") == ["1985-01-02"]
    assert dates("Feb 1, 1985", "1-Feb-1985", 19850201, "1985-02-01T10:00") == ["1985-02-01"] * 4
    assert dates("74-11-04", "88-11-25") == ["1974-11-04", "1988-11-25"]
    for texts, message in [
        (["01/02/1985"], "ambiguous.*date_order"),
        (["25/03/1985", "03/25/1985"], "mixes"),
        (["31/02/1985"], "must hold dates"),
        ([31_000], "must hold dates"),
    ]:
        with pytest.raises(ValueError, match=message):
            dates(*texts)


@given(
    st.dates(pd.Timestamp(1950, 1, 1).date(), pd.Timestamp(2020, 1, 1).date()),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%Y.%m.%d", "%d %b %Y", "%B %d, %Y"]),
)
def test_a_date_comes_back_or_is_called_ambiguous(date, form):
    try:
        assert dates(date.strftime(form)) == [date.isoformat()]
    except ValueError as error:
        assert "ambiguous" in str(error) and date.day <= 12


@settings(max_examples=300)
@given(st.text("0129-/. :,tjanpm²", max_size=18))
def test_any_text_is_a_date_or_is_named(text):
    try:
        assert len(dates(text)) == 1
    except ValueError as error:
        assert str(error).startswith("reports['date']")


def test_the_released_functions_are_still_in_repair():
    for name in ("criticality", "cumulative_findings", "join_utilisation", "merge_reports"):
        assert getattr(repair, name) is getattr(records, name)
