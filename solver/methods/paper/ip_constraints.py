"""Constraints 1 to 33 of the paper, for one driver, under its own numbers and symbols.

Where the paper switches a constraint off with a big M, CP-SAT is told the condition itself.
"""

from collections.abc import Callable
from itertools import product

from ortools.sat.python import cp_model

from ...paths import Path
from .ip_parameters import FINEST_TIME, LARGEST_VALUE, IpParameters, Load, Units


class DriverModel:
    """One driver's copy of the programme, in which u means "not in this car"."""

    def __init__(
        self, model: cp_model.CpModel, given: IpParameters, units: Units, km: float, toll: float
    ) -> None:
        self.model, self.given, self.units = model, given, units
        self._km_price, self._toll_price = km, toll
        self.n, self.nodes = given.n, range(2 * given.n + 2)
        self.pickups, self.stops = range(given.n), range(2 * given.n)
        self._domains_22_to_29()

    def constraints(self) -> list[Callable[[], None]]:
        return [
            self.leave_once_1,
            self.arrive_once_2,
            self.taxi_takes_both_ends_3,
            self.order_carries_along_arcs_4_5,
            self.taxi_stops_have_no_order_6_7,
            self.pickup_comes_first_8,
            self.an_arc_sets_the_order_9,
            self.basic_order_10_to_13,
            self.people_aboard_14,
            self.capacity_15,
            self.taxi_time_16,
            self.time_along_arcs_17,
            self.windows_18,
            self.time_toll_and_km_by_load_19_to_21,
        ]

    def cuts(self) -> list[Callable[[], None]]:
        return [self.least_ride_time_30, self.adjacent_prior_31_32, self.nobody_stays_aboard_33]

    def _domains_22_to_29(self) -> None:
        """Tolls c and km d are held times their weights, in steps of `cost_step`."""
        model, given, last = self.model, self.given, self.units.up(10_080)
        self.x = {arc: model.new_bool_var("") for arc in given.arcs}  # 22
        self.u = [model.new_bool_var("") for _ in self.stops] + [model.new_constant(0)] * 2  # 23
        self.b = {pair: model.new_bool_var("") for pair in product(self.nodes, repeat=2)}  # 24
        self.z = [
            model.new_int_var(0, given.own_people + sum(given.change[: self.n]), "")
            for _ in self.nodes
        ]  # 25
        self.v = [model.new_int_var(0, last, "") for _ in self.nodes]  # 26
        fine = {
            (arc, k): self._amounts(given.leg(*arc, k)) for arc in given.arcs for k in given.loads
        }
        dearest = max((max(leg[1:]) for leg in fine.values() if leg), default=0)
        step = self.cost_step = dearest // LARGEST_VALUE + 1
        self._legs: dict[tuple[int, int], dict[Load, tuple[int, int, int] | None]] = {}
        for (arc, k), leg in fine.items():
            self._legs.setdefault(arc, {})[k] = leg and (leg[0], leg[1] // step, leg[2] // step)
        self.t, self.c, self.d = (  # 27, 28 and 29
            {
                arc: model.new_int_var(
                    0, max((leg[part] for leg in legs.values() if leg), default=0), ""
                )
                for arc, legs in self._legs.items()
            }
            for part in range(3)
        )

    def _amounts(self, path: Path | None) -> tuple[int, int, int] | None:
        if path is None or path.minutes > 10_080:
            return None
        toll, km = self._toll_price * path.toll, self._km_price * path.km
        return self.units.down(path.minutes), self.units.price(toll), self.units.price(km)

    def leave_once_1(self) -> None:
        for i in self.nodes[:-1]:
            self.model.add(sum(self.x.get((i, j), 0) for j in self.nodes) + self.u[i] == 1)

    def arrive_once_2(self) -> None:
        for j in (*self.stops, self.given.end):
            self.model.add(sum(self.x.get((i, j), 0) for i in self.nodes) + self.u[j] == 1)

    def taxi_takes_both_ends_3(self) -> None:
        for i in self.pickups:
            self.model.add(self.u[i] == self.u[self.n + i])

    def order_carries_along_arcs_4_5(self) -> None:
        b = self.b
        for (i, j), x in self.x.items():
            for k in self.nodes:
                if k != i:
                    self.model.add_bool_or(~x, ~b[k, i], b[k, j])  # b_ki <= b_kj + (1 - x_ij)
                    self.model.add_bool_or(~x, ~b[k, j], b[k, i])  # b_kj <= b_ki + (1 - x_ij)

    def taxi_stops_have_no_order_6_7(self) -> None:
        for i, k in product(self.stops, self.nodes):
            if k != i:
                self.model.add(self.b[k, i] + self.u[i] <= 1)
                self.model.add(self.b[i, k] + self.u[i] <= 1)

    def pickup_comes_first_8(self) -> None:
        for i in self.pickups:
            self.model.add(self.b[i, self.n + i] + self.u[i] == 1)

    def an_arc_sets_the_order_9(self) -> None:
        for arc, x in self.x.items():
            self.model.add(x <= self.b[arc])

    def basic_order_10_to_13(self) -> None:
        for i in self.nodes:
            self.model.add(self.b[i, i] == 0)  # 10
            self.model.add(self.b[i, self.given.start] == 0)  # 12
            self.model.add(self.b[self.given.end, i] == 0)  # 13
        for i in self.pickups:
            self.model.add(self.b[self.n + i, i] == 0)  # 11

    def people_aboard_14(self) -> None:
        change, own = self.given.change, self.given.own_people
        for i in self.nodes:
            before = sum(self.b[m, i] * change[m] for m in self.stops)
            # The sum comes first, since OR-Tools 9.14 cannot add one to a product that is constant.
            self.model.add(self.z[i] == before + (change[i] + own) * (1 - self.u[i]))

    def capacity_15(self) -> None:
        for z in self.z:
            self.model.add(z <= self.given.capacity)

    def taxi_time_16(self) -> None:
        """The paper assumes that a taxi keeps every window. Ours may not, so S is held to them."""
        windows, units = self.given.windows, self.units
        for i in self.pickups:
            room = units.up(windows[self.n + i][1]) - units.down(windows[i][0])
            taxi = min(units.down(self.given.taxi_minutes[i]), room)
            self.model.add(self.v[i] + taxi <= self.v[self.n + i]).only_enforce_if(self.u[i])

    def time_along_arcs_17(self) -> None:
        for (i, j), x in self.x.items():
            self.model.add(self.v[i] + self.t[i, j] <= self.v[j]).only_enforce_if(x)

    def windows_18(self) -> None:
        for v, (earliest, latest) in zip(self.v, self.given.windows, strict=True):
            self.model.add_linear_constraint(v, self.units.down(earliest), self.units.up(latest))

    def time_toll_and_km_by_load_19_to_21(self) -> None:
        """A path depends on the requests aboard too, so they are counted as 14 counts people."""
        model, loads, sign = self.model, self.given.loads, [1] * self.n + [-1] * self.n + [0, 0]
        has_load = [{k: model.new_bool_var("") for k in loads} for _ in self.nodes]
        for i, has in enumerate(has_load):
            model.add_exactly_one(self.u[i], *has.values())
            model.add(self.z[i] == sum(k[0] * has[k] for k in loads))
            aboard = sum(self.b[m, i] * sign[m] for m in self.stops) + sign[i] * (1 - self.u[i])
            model.add(aboard == sum(k[1] * has[k] for k in loads))
        for arc, legs in self._legs.items():
            for k, amounts in legs.items():
                condition = self.x[arc], has_load[arc[0]][k]
                if amounts is None:
                    model.add_bool_or(~condition[0], ~condition[1])
                    continue
                for variable, amount in zip((self.t, self.c, self.d), amounts, strict=True):
                    model.add(variable[arc] >= amount).only_enforce_if(*condition)

    def least_ride_time_30(self) -> None:
        for i in self.pickups:
            least = self.units.down(self.given.least_minutes[i])
            if self.units.time == FINEST_TIME:  # Each leg's rounding may have taken off a unit.
                least -= 2 * self.n
            self.model.add(self.v[self.n + i] - self.v[i] >= least).only_enforce_if(~self.u[i])

    def adjacent_prior_31_32(self) -> None:
        b, x = self.b, self.x
        for i, k in product(self.pickups, self.nodes):
            if k not in (i, drop := self.n + i):
                self.model.add(b[k, i] + b[k, drop] >= x.get((i, k), 0) + x.get((k, i), 0))
                self.model.add(b[i, k] + b[drop, k] >= x.get((drop, k), 0) + x.get((k, drop), 0))

    def nobody_stays_aboard_33(self) -> None:
        for i in (self.given.start, self.given.end):
            self.model.add(sum(self.b[k, i] * self.given.change[k] for k in self.stops) == 0)
