"""For copies of the notebooks of release 1.0.0, which show the source of these methods."""

from types import SimpleNamespace

from ..guideline import no03_bridges, no06_two_bases, no07_add_tables, no09_standing_room, no10_periods, no13_history

Worksheet = SimpleNamespace(
    bridge=no03_bridges.note_bridge,
    listed=no06_two_bases.store_double,
    entry=no07_add_tables.store_only_mirrors,
    add=no09_standing_room.store_without_appending,
    only_stored=no09_standing_room.store_without_appending,
    unwanted_period=no10_periods.leave_out_present,
    exempt_from_standing_room=no13_history.append_period,
)
