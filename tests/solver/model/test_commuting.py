from solver import Driver, Request
from solver.model import ROLES, role_of, with_role, with_trip_home

ANA = Driver("Ana", "h", "w", depart=420, arrive=480, capacity=4, max_trip_minutes=45)


def test_a_role_can_be_changed_and_changed_back():
    for role in ROLES:
        changed = with_role(ANA, role)
        assert role_of(changed) == role
        assert with_role(changed, "drives") == ANA
    assert with_role(with_role(Request("Ben", "h", "w"), "either"), "rides") == Request(
        "Ben", "h", "w"
    )


def test_a_drivers_return_has_as_much_time_and_pays_no_second_fixed_cost():
    taken = [Request("Ana (home)", "h", "w", round_trip="Ana")]
    out, home = with_trip_home(
        Driver("Ana", "h", "w", depart=420, arrive=480, fixed_cost=5), 1020, taken
    )
    assert (home.id, home.origin, home.destination) == ("Ana (home) (2)", "w", "h")
    assert (home.hours, out.fixed_cost, home.fixed_cost) == ((1020, 1080), 5, 0)
    assert out.round_trip == home.round_trip == "Ana (2)"


def test_a_requests_return_has_its_windows_moved():
    ben = Request("Ben", "h", "w", pickup=(420, 440), dropoff=(0, 480), driver="Ana")
    home = with_trip_home(ben, 1020)[1]
    assert (home.pickup, home.dropoff, home.driver) == ((1020, 1040), (1020, 1080), None)
