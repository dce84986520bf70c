"""Rates that look mistyped load with a warning, in a home that has never been built."""

import shutil

import pytest

from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing.steps import land
from shadowsettle.landing.suites import read_checks
from shadowsettle.warehouse.database.connection import connect

HEADINGS = "scheme,tariff,charge,timeslot,rate,per,factor,valid_from,valid_to,withdrawn"
EARLIER = [
    "ROI_DUOS,DG1,energy,24H,0.04,kWh,,2026-01-01,2026-12-31,",
    "ROI_DUOS,DG2,energy,00D,0.05,kWh,,2026-01-01,,",
    "ROI_DUOS,DG2,energy,00N,0.01,kWh,,2026-01-01,,",
    "ROI_DUOS,DG5,energy,01P,0.09,kWh,,2026-01-01,,",
    "ROI_DUOS,DG6,energy,24H,0.04,kWh,,2026-01-01,,",
    "NI_SSS,BUSINESS,sss,,0.01,kWh,,2026-01-01,,",
    "NI_SSS,DOMESTIC,sss,,0.01,kWh,,2026-01-01,,",
    "SEM,ROI,CIMP,,11,MWh,,2026-01-01,,",
]
WITHDRAWAL = "ROI_DUOS,DG6,energy,24H,,,,2026-01-01,,true"
DOUBTFUL = {
    "ROI_DUOS,DG7,enrgy,24H,0.04,kWh,,2026-01-01,,": 'charge "enrgy" is not one of ROI_DUOS\'s (capacity, energy,',
    "SEM,ROI,CIPM,,11,MWh,,2026-01-01,,": 'charge "CIPM" is not one of SEM\'s',
    "ROI_DUOS,DG7,energy,24,0.04,kWh,,2026-01-01,,": 'timeslot "24" is not',
    "ROI_DUOS,,vat,,13.5,fraction,,2026-01-01,,": "13.5 for vat is outside the plausible 0 to 0.3",
    "ROI_PSO,,vat,,0.09,kWh,,2026-01-01,,": "vat is per kWh",
    "ROI_DUOS,DG8,energy,00D,5.50,kWh,,2026-01-01,,": "5.50 per kWh for energy is outside the plausible 0 to 0.5",
    "ROI_DUOS,DG8,energy,01N,0.05,kWh,100,2026-01-01,,": "0.05 times 100 per kWh",
    "ROI_DUOS,DG9,energy,00D,-0.05,kWh,,2026-01-01,,": "-0.05 per kWh",
    "ROI_DUOS,DG1,energy,,0.05,kWh,,2026-06-01,,": "DG1 energy has a rate for 24H that beats this one",
    "ROI_DUOS,dg2,Energy,,0.05,kWh,,2026-06-01,2026-06-30,": "DG2 energy has a rate for 00D, 00N that beats",
    "NI_SSS,,sss,,0.02,kWh,,2026-06-01,,": "every tariff (BUSINESS, DOMESTIC) has a named rate",
}
SOUND = [
    "ROI_DUOS,DG1,energy,,0.05,kWh,,2027-01-01,,",  # after the named rate has ended
    "ROI_DUOS,DG5,energy,,0.05,kWh,,2026-01-01,,",  # the hours outside the peak
    "ROI_DUOS,DG6,energy,,0.05,kWh,,2026-01-01,,",  # the named rate was withdrawn
    "ROI_DUOS,,standing,,70,year,,2026-01-01,,",
    "ROI_DUOS,DG1,standing,,73,year,,2026-01-01,,",
    "SEM,,CIMP,,12,MWh,,2026-01-01,,",  # for the North
    "ROI_PSO,,pso_small,,-44.50,month,,2026-01-01,,",
    "NI_DUOS,T1,CONS,PK1,5.5,kWh,0.01,2026-01-01,,",  # its charge and band are in later files of the batch
    "ROI_DUOS,DG9,enrgy,24,,,,2026-01-01,,true",  # taking a typo back
]


def write(folder, name, *lines):
    (folder / name).write_text("\n".join(lines))
    return folder / name


def outcomes(settings):
    with connect(settings) as connection:
        return {name: rest for name, *rest in connection.execute("select file_name, state, reason from ops.files")}


@pytest.fixture(scope="module")
def loaded(module_settings, tmp_path_factory):
    first, second = tmp_path_factory.mktemp("first"), tmp_path_factory.mktemp("second")
    write(first, "a.csv", HEADINGS, *EARLIER)
    write(first, "b.csv", HEADINGS, WITHDRAWAL)
    write(second, "doubtful.csv", HEADINGS, *DOUBTFUL)
    write(second, "sound.csv", HEADINGS, *SOUND)
    write(second, "mixed.csv", HEADINGS, "GB_CM,,x,,1,total,,2026-01-01,,", "NOWHERE,,x,,1,day,,2026-01-01,,")
    write(second, "z_charges.csv", "scheme,charge,determinant", "NI_DUOS,cons,energy")
    write(second, "z_bands.csv", "timeslot,months,weekdays,from_time,to_time,clock", "PK1,,,16:00,19:00,local")
    land(module_settings, [first])
    land(module_settings, [second])
    return outcomes(module_settings)


@pytest.mark.parametrize(("line", "words"), list(enumerate(DOUBTFUL.values(), 2)))
def test_a_doubtful_rate_loads_with_one_warning(loaded, line, words):
    state, reason = loaded["doubtful.csv"]
    [warning] = [part for part in reason.split("line ") if part.startswith(f"{line}:")]
    assert state == "loaded"
    assert words in warning


def test_sound_rates_have_no_warning(loaded):
    assert [loaded[name] for name in ("a.csv", "b.csv", "sound.csv")] == [["loaded", None]] * 3


def test_only_a_fault_sets_a_row_aside_and_its_file_is_still_warned(loaded, module_settings):
    assert 'Check also line 2: charge "x"' in loaded["mixed.csv"][1]
    with connect(module_settings) as connection:
        assert connection.execute("select row_key from ops.reference_faults").fetchall() == [("NOWHERE /  / x / ",)]


def test_the_plausible_ranges_are_the_users_to_edit(settings, tmp_path):
    settings.expectations_dir = shutil.copytree(settings.expectations_dir, tmp_path / "suites")
    headings = "scheme,charge,per,lowest,highest"
    write(settings.expectations_dir, "plausible_rates.csv", headings, ",,kWh,0,0.01", "ROI_DUOS,,kWh,0,")
    rates = "ROI_DUOS,DG1,energy,24H,5.50,kWh,,2026-01-01,,", "NI_SSS,,sss,,0.02,kWh,,2026-01-01,,"
    land(settings, [write(tmp_path, "rates.csv", HEADINGS, *rates)])
    assert outcomes(settings)["rates.csv"][1].startswith("rates.csv, line 3: the rate 0.02 per kWh for sss is outside")
    write(settings.expectations_dir, "plausible_rates.csv", headings, ",,kWh,0,0,5")
    with pytest.raises(ShadowsettleError, match=r"plausible_rates\.csv, line 2: it has 6 cells"):
        read_checks(settings.expectations_dir)
