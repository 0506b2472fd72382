"""A labelling algorithm for the elementary shortest path problem with resource constraints.

One more rider can make a route faster and cheaper, so a label can only dominate another at the same
stop with the very same requests aboard.
"""

from math import inf
from typing import NamedTuple

from ....jit.arrays import NONE, ZERO, Array, record
from ....jit.decorators import inlined, kernel
from ....jit.heap import pop_queue, push_queue
from ...core.kernels.constants import MARGIN
from .bitset import BitSet, bucket_of, has, is_empty, pop, toggled, without
from .network import (
    PricingNetwork,
    Timing,
    can_finish,
    dominates,
    extend,
    first_timing,
    leg_options,
    reaches,
)

LABEL = record(
    cost="f8",
    time="f8",
    free="f8",
    driver_free="f8",
    total="f8",  # its cost if it goes to the end from here
    aboard_low="i8",
    aboard_high="i8",
    served_low="i8",  # those that could still be reached again
    served_high="i8",
    parent="i4",
    next="i4",  # in its bucket
    bucket="i4",
    people="i4",
    stop="i2",
    requests_aboard="i2",
    dominated="i2",
)


class RouteLabels(NamedTuple):
    """Working space: the labels, a hash table of them, and a queue by time."""

    labels: Array
    buckets: Array  # the first label in each
    queue: Array
    used: Array  # one count


@inlined
def bucket_at(network: PricingNetwork, work: RouteLabels, stop: int, aboard: BitSet) -> int:
    """Return a label's bucket. Without the stop's own request, it suits both directions."""
    request = network.stops[stop].request
    sitting = toggled(aboard, request) if has(aboard, request) else aboard
    return bucket_of(sitting, stop, len(work.buckets))


@inlined
def _none_in_reach(network: PricingNetwork, stop: int, time: float, requests: BitSet) -> bool:
    while not is_empty(requests):
        request, requests = pop(requests)
        if reaches(network, stop, time, network.opening[request]):
            return False
    return True


@inlined
def _still_in_reach(network: PricingNetwork, stop: int, time: float, served: BitSet) -> BitSet:
    rest = served
    while not is_empty(rest):
        request, rest = pop(rest)
        if not reaches(network, stop, time, network.opening[request]):
            served = toggled(served, request)
    return served


@inlined
def _is_undominated(
    network: PricingNetwork,
    work: RouteLabels,
    stop: int,
    timing: Timing,
    aboard: BitSet,
    served: BitSet,
    heuristic: bool,
) -> bool:
    """Return whether no label dominates this one. Those that it dominates are dropped."""
    bucket, before = bucket_at(network, work, stop, aboard), -1
    index = work.buckets[bucket]
    while index != NONE:
        old = work.labels[index]
        if old.stop == stop and (old.aboard_low, old.aboard_high) == aboard:
            theirs = old.cost, old.time, old.free, old.driver_free
            their_served = old.served_low, old.served_high
            if dominates(network.tables, theirs, timing):
                if heuristic or _none_in_reach(
                    network, stop, timing[1], without(their_served, served)
                ):
                    return False
            if dominates(network.tables, timing, theirs):
                if heuristic or _none_in_reach(
                    network, stop, old.time, without(served, their_served)
                ):
                    old.dominated = True
        if not old.dominated:
            before = index
        elif before < 0:
            work.buckets[bucket] = old.next
        else:
            work.labels[before].next = old.next
        index = old.next
    return True


@kernel
def label_routes(network: PricingNetwork, work: RouteLabels, most_aboard: int, halt: Array) -> bool:
    """Label every undominated route. Returns False if the space ran out or `halt` was set.

    A `most_aboard` below the number of requests makes it a quick heuristic.
    """
    labels, buckets, queue, used = work
    stops, requests, nobody = network.stops, len(network.duals), (ZERO, ZERO)
    for index in range(used[0]):
        buckets[labels[index].bucket] = NONE
    first, start, heuristic = labels[0], network.opening[requests], most_aboard < requests
    first.cost, first.time, first.free, first.driver_free = first_timing(network)
    first.aboard_low = first.aboard_high = first.served_low = first.served_high = 0
    first.parent, first.bucket, first.people, first.stop = NONE, 0, abs(stops[start].people), start
    first.requests_aboard, first.dominated, first.total = 0, False, inf
    queue[0].key, queue[0].item, used[0], size = first.time, 0, 1, ZERO + 1

    while size > 0:
        index, size = queue[0].item, size - 1
        pop_queue(queue, size)
        label = labels[index]
        if halt[0]:
            return False
        tail, count = ZERO + label.stop, ZERO + label.requests_aboard
        here, load = (label.cost, label.time, label.free, label.driver_free), ZERO + label.people
        for request in range(0 if label.dominated else requests + 1):
            aboard = label.aboard_low, label.aboard_high
            served, head = (label.served_low, label.served_high), network.opening[request]
            people, opens = abs(stops[head].people), request < requests and not has(aboard, request)
            if opens:
                if count >= most_aboard or load + people > network.capacity:
                    continue
                if has(served, request) or not network.allowed[request]:
                    continue
            elif request == requests and (count or index == 0):
                continue
            else:
                head, served = (
                    network.closing[request],
                    toggled(served, request) if count else served,
                )
            if not reaches(network, tail, label.time, head):
                continue
            aboard = toggled(aboard, request) if request < requests else nobody
            first_option, end_option = leg_options(network, tail, head, load)
            least = inf
            for option in range(first_option, end_option):
                timing = extend(network, here, tail, head, option, count)
                if timing[1] > stops[head].latest + MARGIN:
                    break
                if request == requests:
                    label.total = min(label.total, timing[0])
                    continue
                # A slower path that costs no less is of use only if it saves someone's waiting.
                if timing[0] >= least and not (count or network.tables.driver_price):
                    continue
                least = timing[0]
                if not can_finish(network, head, timing[1], aboard):
                    break
                kept = _still_in_reach(network, head, timing[1], served)
                if not _is_undominated(network, work, head, timing, aboard, kept, heuristic):
                    continue
                if used[0] == len(labels):
                    return False
                new, bucket = labels[used[0]], bucket_at(network, work, head, aboard)
                new.cost, new.time, new.free, new.driver_free = timing
                new.aboard_low, new.aboard_high = aboard
                new.served_low, new.served_high = kept
                new.parent, new.next, new.bucket, new.stop = index, buckets[bucket], bucket, head
                new.people = load + (people if opens else -people)
                new.requests_aboard, new.dominated, new.total = count + 2 * opens - 1, False, inf
                push_queue(queue, size, timing[1], used[0])
                buckets[bucket], used[0], size = used[0], used[0] + 1, size + 1
    return True
