from pathlib import Path

import pytest

from tests.files.workbooks import zipped

STOPS = """stop_id,stop_name,parent_station,platform_code,stop_lat,stop_lon
T,Tochovice,,,49.59,14.0
T1,Kolej 1,T,1,,
T9,Kolej 9,T,9,,
M,Milín,,,,
B,Březnice,,,,
O,Ostrov u Tochovic,,,,
P,Protivín,,,,
H,Praha hl.n.,,,,
"""
CALENDAR = """service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date
work,1,1,1,1,1,0,0,20250101,20251213
rest,0,0,0,0,0,0,1,20250101,20251213
"""
THROUGH = "B 7:10, T 7:20 7:21, M 7:30"


def trip(name, calls=THROUGH, route="os", service="work", block="", key=""):
    """Calls are `stop arrival departure`, and `!` marks one that does not stop."""
    return name, calls, route, service, block, key


def feed_of(*trips):
    listed = ["trip_id,route_id,service_id,trip_short_name,block_id"]
    timed = []
    for index, (name, calls, route, service, block, key) in enumerate(trips):
        key = key or "abcdefghijklmnopqrstuvwxyz"[index]
        listed.append(f"{key},{route},{service},{name},{block}")
        for sequence, call in enumerate(calls.split(", "), 9):  # 10 follows 9 only as a number
            stop, *times = call.strip("!").split()
            times, closed = [f"{time}:00" for time in times] or [""], int("!" in call)
            timed.append(f"{key},{times[0]},{times[-1]},{stop},{sequence},{closed},{closed}")
    headings = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type"
    return {
        "stops.txt": STOPS,
        "calendar.txt": CALENDAR,
        "routes.txt": "route_id,route_short_name,route_type\nos,S60,2\nfast,R26,102\nbus,1,3\ninstead,S60,714\n",
        "trips.txt": "\n".join(listed),
        "stop_times.txt": "\n".join([headings, *reversed(timed)]),
    }


ONE = feed_of(trip("Os 7903"))
ONE_PRINTED = "kind,number,from,to,arrive,depart\nOs,7903,Březnice,Milín,7:20,7:21\n"


@pytest.fixture
def imported(stavedlo):
    def run(feed, stop="tochovice", date="2025-03-19"):
        if isinstance(feed, dict):
            feed = zipped("feed.zip", {name: text for name, text in feed.items() if text is not None})
        return stavedlo("import", feed, "--station", "tochovice", "--stop", stop, "--date", date)

    return run


def column(ended, index):
    return [line.split(",")[index] for line in ended.out.splitlines()[1:]]


def test_a_days_trains(imported):
    feed = feed_of(
        trip("7905", "M 23:58, T9 24:20 24:21, B 24:30"),
        trip("Os 7903", "P 6:30, B 7:10, T1 7:20 7:21, O 7:25, M 7:30, H 9:00"),
        trip("R 981 Krakonoš", "H 7:00, T 8:20!, P 9:00", "fast"),
        trip("7910", "M 9:00, T 9:10", block="x"),
        trip("7911", "T 9:30, M 9:40", block="x"),
        trip("1", route="bus"),
        trip("2", route="instead"),
        trip("3", service="rest"),
        trip("4", "H 7:00, M 8:00"),
    )
    ended = imported(feed)
    assert ended.out.splitlines() == [
        "kind,number,from,to,arrive,depart,pass,track,becomes",
        "Os,7903,Březnice,Milín,7:20,7:21,,1,",
        "R,981,Milín,Březnice,,,8:20,,",
        "Os,7910,Milín,,9:10,,,,7911",
        "Os,7911,,Milín,,9:30,,,",
        "Os,7905,Milín,Březnice,24:20,24:21,,,",
    ]


def test_unknown_places_are_told_once_and_are_never_formulas(imported):
    feed = feed_of(trip("1", "X 7:00, T 7:20, M 7:30"), trip("2", "M 8:00, T 8:20, X 8:30"))
    ended = imported(feed | {"stops.txt": STOPS + "X,=Nikde"})
    assert column(ended, 2) == ["'=Nikde", "Milín"]
    assert (ended.err.count("=Nikde"), ended.err.count("“beyond:”")) == (1, 1)


def test_a_folder_or_a_subfolder_as_windows_or_a_mac_packs_it(imported):
    packed = {f"gtfs/{name}": "\ufeff" + text.replace("\n", "\r\n") + "\r\n\r\n" for name, text in ONE.items()}
    Path("gtfs").mkdir()
    for name, text in packed.items():
        Path(name).write_bytes(text.encode())
    feeds = (packed | {"__MACOSX/gtfs/._stops.txt": "\0"}, "gtfs", ".")
    assert [imported(feed) for feed in feeds] == [(0, ONE_PRINTED, "")] * 3


@pytest.mark.parametrize(("calendar", "exceptions"), [(CALENDAR, "work,20250319,2\n"), (None, "")])
def test_dates_add_and_remove_services(imported, calendar, exceptions):
    dates = f"service_id,date,exception_type\n{exceptions}rest,20250319,1\nwork,20250320,1\n"
    feed = feed_of(trip("1"), trip("2", service="rest")) | {"calendar.txt": calendar, "calendar_dates.txt": dates}
    assert column(imported(feed), 1) == ["2"]


@pytest.mark.parametrize(
    ("name", "route", "expected"),
    [
        ("7903", "fast", "R,7903"),
        ("sp1700", "fast", "Sp,1700"),
        ("EC 77 Praha", "os", "EC,77"),
        ("rjx 257", "os", "RJX,257"),
        ("ICE 123", "os", "Os,123"),
        ("S10 7903", "os", "Os,7903"),
        ("S10", "os", "Os,4321"),
        ("R10", "os", "R,4321"),
        ("", "fast", "R,4321"),
    ],
)
def test_kind_and_number(imported, name, route, expected):
    ended = imported(feed_of(trip(name, route=route, key="v2_4321_20250101")))
    assert ended.out.splitlines()[1].startswith(f"{expected},")
    assert ("have no train number" in ended.err) == ("4321" in expected)


def test_repeated_and_missing_numbers_still_give_a_timetable_that_loads(imported, stavedlo):
    def at(hour):
        return THROUGH.replace("7:", f"{hour}:")

    ended = imported(feed_of(trip("", at(6), key="t5"), trip("5"), trip("5"), trip("5", at(8)), trip("", at(9))))
    assert column(ended, 1) == ["900001", "5", "900002", "900003"]
    assert len(ended.err.splitlines()) == 3
    Path("day.csv").write_text(ended.out, encoding="utf-8")
    assert stavedlo("check", "day.csv").status == 0


@pytest.mark.parametrize("block", ["", "x"])
def test_a_train_that_the_feed_cuts_in_two_here_is_one(imported, block):
    feed = feed_of(trip("7903", "B 7:10, T 7:20", block=block), trip("7903", "T 7:21, M 7:30", block=block))
    assert imported(feed) == (0, ONE_PRINTED, "")


def test_a_set_that_works_elsewhere_in_between_does_not_become_the_later_train(imported):
    legs = ("B 7:10, T 7:20", "O 8:00, M 8:10", "T 9:00, M 9:10")
    ended = imported(feed_of(*(trip(str(number), calls, block="x") for number, calls in enumerate(legs, 1))))
    assert ended.out.splitlines()[1:] == ["Os,1,Březnice,,7:20,", "Os,3,,Milín,,9:00"]


def test_an_untimed_call_is_estimated(imported):
    ended = imported(feed_of(trip("1", "B 7:00, T, O, M 7:30")))
    assert (column(ended, 4), "estimated" in ended.err) == (["7:10"], True)


def test_a_trip_with_a_frequency_is_repeated(imported):
    frequencies = "trip_id,start_time,end_time,headway_secs\na,10:00:00,12:00:00,3600\n"
    assert column(imported(ONE | {"frequencies.txt": frequencies}), 4) == ["10:10", "11:10"]


def test_stops_of_one_name_are_one_station_only_if_they_lie_together(imported):
    feed = feed_of(trip("1"), trip("2", "B 8:00, N 8:10, M 8:20"))
    assert column(imported(feed | {"stops.txt": STOPS + "N,Tochovice,,,49.591,14.0"}), 1) == ["1", "2"]
    feed["stops.txt"] += "N,Tochovice,,,50.5,16.0"
    assert "Tochovice (N); Tochovice (T). Give the id" in imported(feed).err
    assert column(imported(feed, "N"), 1) == ["2"]


@pytest.mark.parametrize(
    ("changed", "options", "cause"),
    [
        ({}, {"stop": "Tochovise"}, "The nearest are: Tochovice"),
        ({}, {"stop": "praha"}, "The nearest are: Praha hl.n."),
        ({}, {"stop": "PRAHA HL. N."}, "No train calls at"),
        ({}, {"date": "19.3.2025"}, "no such date"),
        ({}, {"date": "2025-02-30"}, "no such date"),
        ({}, {"date": "2026-03-18"}, "covers 2025-01-01 to 2025-12-13"),
        ({"stops.txt": None}, {}, "has no stops.txt"),
        ({"stop_times.txt": None}, {}, "has no stop_times.txt"),
        ({"calendar.txt": None}, {}, "has no calendar.txt"),
        ({"calendar.txt": ""}, {}, "calendar is empty"),
        ({"calendar.txt": CALENDAR.replace("20251213", "13.12.")}, {}, "calendar.txt, line 2: “13.12.”"),
        ({"routes.txt": "route_id\nos"}, {}, "routes.txt, line 1: These columns are missing: route_type"),
        ({"stop_times.txt": ONE["stop_times.txt"].replace("7:21", "7:61")}, {}, "line 3: “7:61:00”"),
        ({"stop_times.txt": ONE["stop_times.txt"].replace(",M,", ",Q,")}, {}, "“Q” is not in stops.txt"),
        ({"stops.txt": STOPS.encode("cp1250")}, {}, "not in UTF-8"),
        ({"stops.txt": None, "a/stops.txt": "", "b/stops.txt": ""}, {}, "several feeds: a, b"),
    ],
)
def test_bad_input_is_named(imported, changed, options, cause):
    ended = imported(ONE | changed, **options)
    assert (ended.status, ended.out, cause in ended.err) == (2, "", True), ended.err


def test_a_feed_that_is_missing_or_damaged(imported):
    assert "cannot be read" in imported("missing.zip").err
    data = Path(zipped("a.zip", ONE)).read_bytes()
    Path("a.zip").write_bytes(data[:300])
    assert "zip is damaged" in imported("a.zip").err
    Path("a.zip").write_bytes(data[:60] + bytes(20) + data[80:])
    assert "stops.txt: It cannot be read" in imported("a.zip").err
