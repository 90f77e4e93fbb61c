"""From the plan being driven and the news to the day as it stands."""

import math
import os
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from acofast import checking
from acofast.checking.given import number_in
from acofast.checking.replanning import no_such_vehicle
from acofast.files.faults import Faults, some
from acofast.formats.plans.stored import StoredPlan, vehicle_number
from acofast.model.begun import Begun
from acofast.model.errors import InputError
from acofast.model.instance import Instance
from acofast.model.plan import RETRY_AFTER, Plan
from acofast.model.roster import Roster
from acofast.replanning import delays, events
from acofast.replanning.by_id import DayById
from acofast.replanning.goods import Restatement
from acofast.replanning.news import News
from acofast.replanning.stated import StatedTrack
from acofast.replanning.times import rounded_up, rounding_error
from acofast.replanning.track import ARRIVAL, DEPARTURE, Track


class Resumption:
    """The plan's vehicles as they stand at `now`. `notes` say what had to be assumed.

    `terms` are those of `check` on which missing times are derived.
    """

    def __init__(
        self, instance: Instance, plan: Plan | StoredPlan, now: float, terms: dict[str, Any]
    ) -> None:
        begun = instance.begun
        self._stated = stated = (
            instance if begun is None else begun.stated or instance.replace(begun=None)
        )
        self._roster, self._now, self._terms, self.notes = Roster(stated), now, terms, list[str]()
        self._reissued: Collection[str] = ()
        self._since = -math.inf if plan.now is None else plan.now
        if now < self._since - rounding_error(stated.clock):
            raise InputError(
                f"now is {stated.clock.format(now)}, but the plan was made at "
                f"{stated.clock.format(self._since)}. Give a later time, or an earlier plan."
            )
        numbers = {label: vehicle_number(stated, self._roster, label) for label in plan.unavailable}
        self._begun = Begun(
            self._since,
            {},
            {numbers[label]: until for label, until in plan.unavailable.items() if numbers[label]},
            stock=plan.stock,
            retry_after=RETRY_AFTER if plan.retry_after is None else plan.retry_after,
        )
        if isinstance(plan, Plan):
            self.tracks = [Track.of(route, number_in(self._roster, route)) for route in plan.routes]
            self._day = self._by_id()
        else:
            self._read(plan)
        self._refuse_strangers()

    def _by_id(self) -> DayById:
        """With the errands that the plan has."""
        day = Restatement(self._stated, self.tracks, self._begun).day
        return DayById(day, self._terms.get("rounding", "exact"))

    def _read(self, plan: StoredPlan) -> None:
        rows, name = plan.rows(self._stated), os.path.basename(plan.source)
        timeless = all(math.isnan(row.start) for own in rows.values() for row in own)
        stated = [
            StatedTrack(n, plan.labels.get(n) or self._roster.label(n), rows[n]) for n in rows
        ]
        self.tracks = [each.track for each in stated]
        self._day = day = self._by_id()
        routes = {t.number: [c.id for c in t.calls if c.id in day.nodes] for t in self.tracks}
        whole = day.instance.replace(
            begun=replace(self._begun, now=-math.inf, errands=day.instance.errands)
        )
        plain = checking.check(whole, routes, **self._terms)
        derived = {
            r.number: Track.of(r, r.number)
            for r in plain.routes
            if len(r.visits) == len(routes[r.number])
        }
        error = rounding_error(self._stated.clock) * plan.rounds_times
        edited = [
            each.track.vehicle
            for each in stated
            if not each.mend(derived.get(each.track.number), day, error, self._now)
        ]
        self.tracks = [track for track in self.tracks if not math.isnan(track.departure)]
        if timeless and stated:
            self.notes.append(
                f"{name}: It states no times, so what has begun is judged by times derived again."
            )
        elif edited:
            self.notes.append(
                f"{name}: The times of vehicle {some(edited)} do not follow its stops, "
                "and were derived again."
            )

    def _refuse_strangers(self) -> None:
        """Only where vehicles have no names may one that has left go by another label."""
        has_names = any(kind.name for kind in self._stated.fleet)
        for track in self.tracks:
            is_stranger = has_names and not vehicle_number(
                self._stated, self._roster, track.vehicle
            )
            if (is_stranger or track.number > self._roster.size) and track.departure < self._now:
                raise no_such_vehicle(track.vehicle, self._stated.clock.format(track.departure))
            track.vehicle = self._roster.label(track.number)

    def hear(self, news: News) -> None:
        day, now, faults = self._day, news.now, Faults()
        news.attach_actuals(day.instance, self.tracks)
        for track in self.tracks:
            delays.vet_reports(track, day, now, faults)
        faults.raise_any()
        unavailable = {n: until for n, until in self._begun.unavailable.items() if until > now}
        for number, delay in news.late.items():
            if all(track.number != number for track in self.tracks):
                kind = self._stated.fleet[self._roster.type_of(number) or 0]
                until = max(now, self._stated.earliest_start(kind)) + delay
                unavailable[number] = max(unavailable.get(number, until), until)
        for track in self.tracks:
            planned = [list(call.times) for call in track.calls]
            delays.follow_reports(track, day, now)
            if track.number in news.late and not track.is_broken:
                delays.delay(track, day, planned, news.late[track.number], self._since, now)
                if track.departure >= now:
                    unavailable[track.number] = track.departure
        events.mark_failures(self.tracks, day)
        for number in news.positions.keys() - {track.number for track in self.tracks}:
            raise InputError(f"vehicle {self._roster.label(number)} has a position, but no route.")
        for track in self.tracks:
            self._place(track, news)
        unavailable |= dict.fromkeys(news.broken, math.inf)
        self.tracks = [t for t in self.tracks if t.departure < now or t.number not in news.broken]
        self._begun = replace(
            self._begun,
            unavailable={n: rounded_up(at, self._stated.clock) for n, at in unavailable.items()},
            stock=self._begun.stock if news.stock is None else news.stock,
            retry_after=self._begun.retry_after if news.retry_after is None else news.retry_after,
        )

    def _place(self, track: Track, news: News) -> None:
        """Settles where the vehicle is."""
        day, now, point = self._day, news.now, news.positions.get(track.number)
        reported = [c for c in track.calls if c.report and c.times[DEPARTURE] > self._since]
        events.turn_from_missed_stop(
            track, day, now, has_news=bool(reported) or track.number in news.late
        )
        is_home = day.kind(track).returns and track.calls[-1].times[ARRIVAL] <= now and not point
        if (
            track.number in news.broken
            and track.departure < now
            and not (is_home or track.is_broken)
        ):
            events.break_down(track, day, point, now)
            if not point:
                self.notes.append(
                    f"Vehicle {track.vehicle} is taken to stand where the plan has it. "
                    "To say where it is, give --at."
                )
        elif point:
            events.locate(track, day, point, now)
        orders = (c for c in track.calls if day.nodes.get(c.id, 0) >= day.instance.depots)
        assumed = [c.id for c in orders if not c.report and self._since < c.times[DEPARTURE] < now]
        if reported and assumed:
            self.notes.append(
                f"Vehicle {track.vehicle} has no report for {some(assumed)}, which by its times "
                "it has served."
            )

    def reissue(self, ids: Collection[str]) -> None:
        """Takes these orders off their vehicles, which keep the goods: the depot has more."""
        self._reissued = ids
        for track in self.tracks:
            for call, trip in zip(track.calls, track.trips(self._stated), strict=True):
                if call.id in ids:
                    track.undelivered.add((call.id, trip))
                    call.id = ""

    def day(self) -> Instance:
        """The instance with its errands and what has begun."""
        goods = Restatement(
            self._stated, self.tracks, replace(self._begun, now=self._now), self._reissued
        )
        routes = tuple(track.to_route() for track in self.tracks)
        plan = Plan(routes=routes, unserved=(), distance=0, cost=0)
        rounding = self._terms.get("rounding", "exact")
        begun = checking.begun_by(goods.day, plan, self._now, rounding=rounding)
        under_way = {
            number: replace(
                route,
                on_board=route.on_board | goods.tied[number] if route.loaded else route.on_board,
                spares=tuple(goods.spares[number]),
            )
            for number, route in begun.routes.items()
        }
        return goods.day.replace(
            begun=replace(begun, routes=under_way), notes=[*goods.day.notes, *self.notes]
        )

    @property
    def routes(self) -> dict[int, list[str]]:
        """Each vehicle's visits, the past included."""
        return {t.number: [call.id for call in t.calls if call.id] for t in self.tracks}
