"""Families of plane frames. Each function draws one on a `Drawing`."""

from itertools import pairwise
from math import radians, tan

BOTH = ("start", "end")


def _portals(d, bays, span, pitch, ridge_pin=False):
    height, load = d.between(4, 9), d.scale(2, 12)
    feet, eaves = ([d.node(span * n, level) for n in range(bays + 1)] for level in (0, height))
    ridges = [d.node(span * (n + 0.5), height + span / 2 * tan(radians(pitch))) for n in range(bays)]
    d.bases(feet, "pinned", "fixed")
    d.group("outer", d.rolled("UB", "UB", "UC"), restrained=True)
    d.group("valley", d.rolled("UB", "UC", "SHS"), restrained=True)
    d.group("rafter", d.rolled("UB"), restrained=True)
    propped, haunched = d.chance(0.3), not d.tubes and d.feature(0.6)
    columns = []
    for n, ends in enumerate(zip(feet, eaves, strict=True)):
        inner = 0 < n < bays
        columns.append(d.beam("valley" if inner else "outer", *ends, pinned=["end"] * (inner and propped)))
    rafters = []
    for n, ridge in enumerate(ridges):
        for side in (0, 1):
            rafters += d.beam("rafter", eaves[n + side], ridge, pinned=["end"] * (ridge_pin and side), whole=haunched)
    if haunched:
        haunch = {"start": round(span * d.between(0.06, 0.14), 2)}
        for rafter in rafters:
            d.members[rafter]["haunch"] = haunch
    d.roof(rafters)
    d.spread(rafters, load, live=rafters if d.chance(0.7) else rafters[: len(rafters) // 2])
    if d.chance(0.5):
        wind, axes = d.between(0.1, 0.5) * load, {"axes": "local"} if d.feature(0.7) and not d.tubes else {}
        for column in columns[0]:
            d.add("wind", "distributed", member=column, wx=round(wind, 2))
        for rafter in rafters:
            d.add("wind", "distributed", member=rafter, wz=round(wind / 2, 2), **axes)
    return eaves, ridges


def portal(d):
    _portals(d, 1, d.between(10, 36), d.between(3, 25), ridge_pin=d.chance(0.15))


def multi_span_portal(d):
    _portals(d, d.pick(2, 3, 3), d.between(12, 28), d.between(3, 15))


def tied_portal(d):
    eaves, _ = _portals(d, 1, d.between(14, 34), d.between(4, 15))
    d.bar(d.group("tie", d.hollow()), *eaves)


def king_rod_portal(d):
    eaves, (ridge,) = _portals(d, 1, d.between(14, 34), d.between(4, 15))
    middle = d.node(d.nodes[ridge][0], d.nodes[eaves[0]][1])
    d.group("tie", d.hollow())
    for eave in eaves:
        d.bar("tie", eave, middle)
    d.bar(d.group("rod", "CHS"), middle, ridge)


def _rib(d, rise, crown_pin, pieces):
    span = d.between(14, 40)
    nodes = [d.node(span * n / pieces, 4 * rise * span * n * (pieces - n) / pieces**2) for n in range(pieces + 1)]
    d.abutments(nodes[0], nodes[-1])
    d.group("rib", d.hollow() if d.chance(0.7) else d.rolled("UB", "UC"), restrained=True)
    for n, pair in enumerate(pairwise(nodes), 1):
        d.beam("rib", *pair, pinned=["end"] * (crown_pin and 2 * n == pieces), whole=True)
    return nodes


def _arch(d, rise, crown_pin):
    nodes = _rib(d, rise, crown_pin, d.pick(4, 6, 8, 10))
    if d.chance(0.25):
        d.roller(nodes[-1])
        d.bar(d.group("tie", d.hollow()), nodes[0], nodes[-1])
    d.weigh(nodes[1:-1], d.scale(8, 120), live=nodes[1:-1] if d.chance(0.7) else nodes[1 : len(nodes) // 2 + 1])


def two_pinned_arch(d):
    _arch(d, d.between(0.1, 0.4), crown_pin=False)


def three_pinned_arch(d):
    _arch(d, d.between(0.1, 0.4), crown_pin=True)


def shallow_arch(d):
    _arch(d, d.between(2, 8) / 100, crown_pin=d.chance(0.5))


def decked_arch(d):
    rib = _rib(d, d.between(0.1, 0.25), d.chance(0.3), d.pick(4, 6))
    level = max(d.nodes[node][1] for node in rib) + d.between(0.6, 2)
    deck = [d.node(d.nodes[node][0], level) for node in rib]
    d.supports[deck[0]] = "pinned"
    d.roller(deck[-1])
    d.group("post", d.hollow())
    d.group("deck", d.rolled("UB"), restrained=True)
    for pair in zip(rib[1:-1], deck[1:-1], strict=True):
        d.bar("post", *pair)
    if d.chance(0.5):
        spans = d.run("deck", deck)
    else:
        spans = [span for pair in pairwise(deck) for span in d.beam("deck", *pair, pinned=BOTH)]
    d.spread(spans, d.scale(4, 30))


def collar_roof(d):
    span, share = d.between(6, 16), d.between(0.35, 0.7)
    rise = span / 2 * tan(radians(d.between(20, 50)))
    ridge, feet = d.node(span / 2, rise), [d.node(0, 0), d.node(span, 0)]
    collar = [d.node(x, share * rise) for x in (share * span / 2, span - share * span / 2)]
    d.abutments(*feet)
    d.group("rafter", d.hollow() if d.chance(0.7) else d.rolled("UB"), restrained=True)
    rafters = d.beam("rafter", feet[0], collar[0], ridge, pinned=d.pick([], ["end"]))
    rafters += d.run("rafter", [feet[1], collar[1], ridge])
    d.bar(d.bar_group("collar"), *collar)
    if d.chance(0.7):
        d.weigh([*collar, ridge], d.scale(8, 80))
    else:
        d.spread(rafters, d.scale(2, 12))


def truss(d):
    """A Pratt or Howe truss, on bearings or on columns."""
    panels, pitch, depth = d.pick(4, 6), d.between(1.5, 3.5), d.between(0.8, 2.5)
    bottom, top = ([d.node(pitch * n, level) for n in range(panels + 1)] for level in (0, depth))
    continuous, howe = d.tubes or d.chance(0.6), d.chance(0.3)
    for group, nodes in (("top", top), ("bottom", bottom)):
        if continuous:
            d.run(d.group(group, d.hollow(), restrained=True), nodes)
        else:
            d.bar_group(group)
            for pair in pairwise(nodes):
                d.bar(group, *pair)
    d.bar_group("web")
    on_columns = d.chance(0.5)
    for n in range(on_columns, panels + 1 - on_columns):
        d.bar("web", bottom[n], top[n])
    for n in range(panels):
        d.bar("web", *((top[n], bottom[n + 1]) if (2 * n < panels) != howe else (bottom[n], top[n + 1])))
    load = d.scale(8, 100)
    d.weigh(top, load)
    if on_columns:
        height = d.between(4, 9)
        feet = [d.node(x, -height) for x in (0, panels * pitch)]
        d.bases(feet, "pinned", "fixed")
        d.group("column", d.rolled("UB", "UC", "SHS"), restrained=True)
        for end in (0, -1):
            d.run("column", [feet[end], bottom[end], top[end]])
        if d.chance(0.4):
            d.add("wind", "nodal", node=top[0], fx=round(load * d.between(0.05, 0.3), 2))
    else:
        d.supports[bottom[0]] = "pinned"
        d.roller(bottom[-1])


def stepped_column(d):
    levels = [0]
    for _ in range(d.pick(2, 2, 3)):
        levels.append(levels[-1] + d.between(2, 6))
    nodes, load = [d.node(0, level) for level in levels], d.scale(80, 1500)
    if d.chance(0.6):
        d.bases(nodes[:1], "pinned", "pinned", "fixed")
        d.supports[nodes[-1]] = {"ux": d.scale(50, 5000)} if d.feature(0.4) else ["ux"]
    else:
        d.supports[nodes[0]] = "fixed"
    catalogue = d.rolled("UB", "UC", "SHS", "CHS")
    for n, pair in enumerate(pairwise(nodes)):
        shaft = d.beam(d.group(f"shaft{n}", catalogue, restrained=True), *pair)
        d.weigh(pair[1:], load * (d.scale(0.02, 1) if n else 1))
    if d.feature(0.4):
        d.add("imposed", "point", member=shaft[0], at=round(d.length(shaft[0]) / 2, 2), my=round(load / 100, 2))


def tied_columns(d):
    """The ties look like restraints, though the columns can bow together."""
    count, tiers, height, gap = d.pick(2, 2, 3), d.pick(2, 2, 3), d.between(2.5, 5), d.between(2, 6)
    lines = [[d.node(gap * n, height * tier) for tier in range(tiers + 1)] for n in range(count)]
    d.bases([line[0] for line in lines], "pinned", "pinned", "fixed")
    d.bar_group("tie")
    load, alike = d.scale(100, 1500), d.chance(0.6)
    for n, line in enumerate(lines):
        d.supports[line[-1]] = ["ux"]
        d.run(d.group(f"column{0 if alike else n}", d.rolled("SHS", "UC", "CHS"), restrained=True), line)
        d.weigh(line[-1:], load * (1 if alike else d.scale(0.05, 1)))
    for left, right in pairwise(lines):
        for tier in range(1, tiers):
            d.bar("tie", left[tier], right[tier])


def laced_column(d):
    """Laced or battened; free-standing, or held at its head and standing on a pin."""
    panels, width = d.pick(5, 6, 8), d.between(0.25, 0.7)
    pitch, battened, free = width * d.between(2, 4), d.chance(0.35), d.chance(0.5)
    left, right = ([d.node(x, pitch * n) for n in range(panels + 1)] for x in (0, width))
    d.group("chord", d.hollow(), restrained=True)
    d.group("lacing", d.hollow())
    d.splitting = 0
    for nodes in (left, right):
        d.run("chord", nodes)
    for n in range(panels):
        if battened:
            d.beam("lacing", left[n + 1], right[n + 1])
        else:
            d.bar("lacing", left[n + 1], right[n + 1])
            d.bar("lacing", *((left[n], right[n + 1]) if n % 2 else (right[n], left[n + 1])))
    if free:
        d.supports |= {left[0]: "pinned", right[0]: "pinned"}
    else:
        foot = d.node(width / 2, -pitch)
        d.supports |= {foot: "pinned", left[-1]: ["ux"]}
        d.bar("lacing", left[0], right[0])
        for node in (left[0], right[0]):
            d.bar("chord", foot, node)
    d.weigh([left[-1], right[-1]], d.scale(40, 900))


def leaning_frame(d):
    """Pin-ended columns lean on one portal, or on one cantilever."""
    height, bay, leaners, framed = d.between(3, 7), d.between(4, 9), d.pick(1, 2, 4), d.chance(0.6)
    rake = d.between(-1, 1) * d.chance(0.3)
    feet = [d.node(bay * n + rake * (n == 0), 0) for n in range(1 + framed + leaners)]
    heads = [d.node(bay * n, height * (1 if n <= framed else d.pick(1, 1, 0.8))) for n in range(len(feet))]
    d.group("column", d.rolled("UC", "UB", "SHS"), restrained=True)
    for n in range(1 + framed):
        d.beam("column", feet[n], heads[n])
    if framed:
        d.bases(feet[:2], "pinned", "fixed")
        d.spread(d.beam(d.group("beam", d.rolled("UB"), restrained=True), *heads[:2]), d.scale(2, 25))
    else:
        d.bases(feet[:1], "fixed")
    d.group("leaner", d.hollow())
    d.group("link", d.hollow())
    for n in range(1 + framed, len(feet)):
        d.supports[feet[n]] = "pinned"
        d.bar("leaner", feet[n], heads[n])
        d.bar("link", heads[n - 1], heads[n])
    load = d.scale(30, 700)
    d.weigh(heads[d.pick(0, 1 + framed) :], load)
    if d.chance(0.4):
        d.add("wind", "nodal", node=heads[0], fx=round(load * d.between(0.01, 0.06), 2))


def loaded_floor(d, below, floor, brace, load, heavy, wind):
    """With a `brace` in the first bay beneath it, its beams are pinned."""
    for pair in pairwise(floor):
        d.spread(d.beam("beam", *pair, pinned=BOTH if brace else ()), load)
    if brace:
        brace(below[:2], floor[:2])
    if heavy:
        d.weigh(floor, heavy)
    if wind:
        d.add("wind", "nodal", node=floor[0], fx=wind)


def _storeys(d, braced):
    storeys, bays, bay, height = d.pick(1, 2, 3, 4), d.pick(1, 2), d.between(3, 8), d.between(3, 5)
    grid = [[d.node(bay * n, height * level) for n in range(bays + 1)] for level in range(storeys + 1)]
    d.bases(grid[0], "pinned", "pinned" if braced else "fixed")
    catalogue, load = d.rolled("UC", "UC", "SHS", "UB"), d.scale(6, 60)
    d.group("beam", d.rolled("UB"), restrained=True)
    brace, weak_way = d.bracing(), catalogue == "UC" and d.chance(0.2)
    heavy, wind = d.scale(20, 600) * d.chance(0.5), d.scale(2, 40) * d.chance(0.7)
    for level, (below, floor) in enumerate(pairwise(grid)):
        group = d.group("lower" if 2 * level < storeys else "upper", catalogue, restrained=not weak_way)
        for pair in zip(below, floor, strict=True):
            for column in d.beam(group, *pair):
                d.members[column] |= {"roll": 90} if weak_way else {}
        loaded_floor(d, below, floor, brace if braced else None, load, heavy, wind)


def sway_storeys(d):
    _storeys(d, braced=False)


def braced_storeys(d):
    _storeys(d, braced=True)
