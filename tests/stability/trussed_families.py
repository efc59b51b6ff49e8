"""Families in which bars steady or stiffen members that bend. Each function draws one on a `Drawing`."""

from itertools import pairwise, product
from math import radians, tan

from tests.stability.plane_families import BOTH, loaded_floor


def simple_storeys(d):
    """Pinned beams, in simple construction, with a brace in the first bay."""
    storeys, bays, bay, height = d.pick(1, 2, 3), d.pick(1, 2, 3), d.between(4, 8), d.between(3, 5)
    grid = [[d.node(bay * n, height * level) for n in range(bays + 1)] for level in range(storeys + 1)]
    d.design["construction"], d.splitting = "simple", 0
    d.bases(grid[0], "pinned")
    d.group("column", d.rolled("UC", "UC", "SHS"))
    d.group("beam", d.pick("UB", "UB", "PFC"), restrained=True)
    brace, load, heavy = d.bracing(), d.scale(5, 40), d.scale(20, 500) * d.chance(0.6)
    wind = d.scale(2, 30) * d.chance(0.6)
    for below, floor in pairwise(grid):
        for pair in zip(below, floor, strict=True):
            d.beam("column", *pair)
        loaded_floor(d, below, floor, brace, load, heavy, wind)


def knee_braced_bent(d):
    """A pinned beam on two columns, steadied by knee braces or by a chevron. It may be all of channels."""
    span, height, knee = d.between(4, 12), d.between(3, 7), d.between(0.6, 1.4)
    chevron, channels = d.chance(0.35), d.chance(0.4)
    feet, heads = ([d.node(x, level) for x in (0, span)] for level in (0, height))
    d.bases(feet, "pinned")
    d.group("column", "PFC" if channels else d.rolled("UC", "UB", "SHS"), restrained=True)
    d.group("beam", "PFC" if channels else d.rolled("UB"), restrained=True)
    d.group("knee", d.pick("UA", "EA", "PFC", d.hollow()))
    low = feet if chevron else [d.node(x, height - knee) for x in (0, span)]
    high = [d.node(x, height) for x in ((span / 2,) * 2 if chevron else (knee, span - knee))]
    for foot, start, end, head in zip(feet, low, high, heads, strict=True):
        d.beam("column", *dict.fromkeys((foot, start, head)))
        d.bar("knee", start, end)
    beam = d.beam("beam", *dict.fromkeys((heads[0], *high, heads[1])), pinned=BOTH)
    load = d.scale(2, 20)
    d.spread(beam, load)
    d.weigh(heads, d.scale(5, 200))
    if d.chance(0.4):
        d.add("imposed", "point", member=beam[0], at=round(span * 0.4, 2), my=round(load * d.between(-3, 3), 2))
    if d.chance(0.5):
        d.add("wind", "nodal", node=heads[0], fx=d.scale(1, 15))


def angle_truss(d):
    """A pitched roof truss of unequal angles or channels, under snow that may lie on one side."""
    panels, span = d.pick(4, 6), d.between(8, 20)
    rise, pitch = span / 2 * tan(radians(d.between(6, 30))), span / panels
    camber = d.between(0, 0.5) * d.chance(0.4)
    heights = [rise * (1 - abs(2 * n / panels - 1)) for n in range(panels + 1)]
    top, bottom = ([d.node(pitch * n, share * z) for n, z in enumerate(heights)] for share in (1, camber))
    for group, nodes in (("top", top), ("bottom", bottom)):
        d.group(group, d.pick("UA", "UA", "PFC"))
        for pair in pairwise(nodes):
            d.bar(group, *pair)
    d.group("web", d.pick("UA", "EA"))
    for n in range(1, panels):
        d.bar("web", bottom[n], top[n])
        if 2 * n != panels:
            d.bar("web", top[n], bottom[n + 1 if 2 * n < panels else n - 1])
    d.supports[top[0]] = "pinned"
    d.roller(top[-1])
    d.loads["imposed"] = {"kind": "snow"}
    d.weigh(top[1:-1], d.scale(4, 50), live=top[1:-1] if d.chance(0.6) else top[1 : panels // 2 + 1])


def underslung_beam(d):
    """A beam on one or two posts, which stand on a tie beneath it."""
    span, posts = d.between(8, 20), d.pick(1, 2)
    depth = span * d.scale(0.025, 0.12)
    top = [d.node(span * n / (posts + 1), 0) for n in range(posts + 2)]
    under = [d.node(span * n / (posts + 1), -depth) for n in range(1, posts + 1)]
    d.group("beam", d.pick(d.rolled("UB", "UC"), d.hollow(), "PFC"), restrained=True)
    spans = d.run("beam", top)
    d.bar_group("tie")
    d.bar_group("post")
    for pair in pairwise([top[0], *under, top[-1]]):
        d.bar("tie", *pair)
    for pair in zip(top[1:-1], under, strict=True):
        d.bar("post", *pair)
    d.supports[top[0]] = "pinned"
    d.roller(top[-1])
    d.spread(spans, d.scale(2, 25), live=spans if d.chance(0.6) else spans[:1])


def braced_deck(d):
    """Girders that are simple, built in or continuous, or that overhang, with bracing in plan to anchor them."""
    panels, pitch, gap = d.pick(2, 3, 4, 6), d.between(1.5, 3.5), d.between(1.5, 4)
    lines = [[d.node(pitch * n, gap * row, 0) for n in range(panels + 1)] for row in range(d.pick(2, 2, 3))]
    d.group("girder", d.rolled("UB", "UB", "UC"))
    d.group("cross", d.pick(d.rolled("UB"), d.hollow()))
    d.splitting, pinned, load, direct = 0, BOTH * d.chance(0.7), d.scale(4, 40), d.chance(0.5)
    form = d.pick("simple", "simple", "built in", "continuous", "overhang")
    bearings = {"continuous": (panels // 2, panels), "overhang": (panels - 1,)}.get(form, (panels,))
    fixity = ["ry"] * (form == "built in")
    for line in lines:
        girder = d.run("girder", line)
        d.supports[line[0]] = ["ux", "uy", "uz", "rx", *fixity]
        d.supports |= {line[n]: ["uy", "uz", "rx", *fixity] for n in bearings}
        if direct:
            d.spread(girder, load)
    for (left, right), n in product(pairwise(lines), range(1, panels + (form == "overhang"))):
        cross = d.beam("cross", left[n], right[n], pinned=pinned)
        if not direct:
            d.spread(cross, round(2 * load * pitch / gap, 2))
    d.bar_group("plan")
    crossed, zigzag = d.chance(0.2), d.chance(0.5)
    for n in range(panels):
        for side in (0, 1) if crossed else (n % 2 * zigzag,):
            d.bar("plan", lines[side][n], lines[1 - side][n + 1])


def shed(d):
    """Portals in space, with struts at the eaves and the ridge, and one braced bay.

    They have no stated restraints, because the judge would tie those to the ground, where rails move with the frame.
    """
    span, height, bay = d.between(8, 18), d.between(4, 7), d.between(4, 7)
    ridge = height + span / 2 * tan(radians(d.between(4, 20)))
    outline = ((0, 0), (0, height), (span / 2, ridge), (span, height), (span, 0))
    frames = [[d.node(x, bay * n, z) for x, z in outline] for n in range(d.pick(2, 3))]
    d.group("column", d.rolled("UB", "UC"))
    d.group("rafter", d.rolled("UB"))
    d.group("strut", d.hollow())
    d.bar_group("brace")
    d.splitting, load, wind, as_bars = 0, d.scale(1.5, 8), d.scale(1, 10) * d.chance(0.5), d.chance(0.3)
    base = d.pick(["ux", "uy", "uz", "rz"], "fixed")
    for foot, eave, top, other_eave, other_foot in frames:
        for low, high in ((foot, eave), (other_foot, other_eave)):
            d.supports[low] = base
            d.beam("column", low, high)
            d.spread(d.beam("rafter", high, top), load)
        if wind:
            d.add("wind", "nodal", node=eave, fx=wind, fy=round(wind / 2, 2))
    for (near, far), n in product(pairwise(frames), (1, 2, 3)):
        d.bar("strut", near[n], far[n]) if as_bars else d.beam("strut", near[n], far[n], pinned=BOTH)
    for low, high in ((0, 1), (1, 2), (4, 3), (3, 2)):
        d.bar("brace", frames[0][low], frames[1][high])


def lattice_mast(d):
    """Three continuous legs with one diagonal in each face, which twist it as it shortens, or with two."""
    panels, width = d.pick(3, 4, 5), d.between(0.6, 2)
    pitch, taper, crossed = width * d.between(1.5, 3), d.between(0, 0.5) * d.chance(0.5), d.chance(0.3)
    plan = ((-0.5, -0.29), (0.5, -0.29), (0, 0.58))
    sizes = [width * (1 - taper * n / panels) for n in range(panels + 1)]
    levels = [[d.node(size * x, size * y, pitch * n) for x, y in plan] for n, size in enumerate(sizes)]
    d.group("leg", d.pick("CHS", "SHS"))
    d.bar_group("lacing")
    d.splitting = 0
    d.supports |= dict.fromkeys(levels[0], "fixed")
    for (below, above), n in product(pairwise(levels), range(3)):
        d.beam("leg", below[n], above[n])
        d.bar("lacing", above[n], above[n - 1])
        d.bar("lacing", below[n], above[n - 1])
        if crossed:
            d.bar("lacing", below[n - 1], above[n])
    load = d.scale(30, 600)
    d.weigh(levels[-1], load, live=levels[-1] if d.chance(0.6) else levels[-1][:1])
    if d.chance(0.4):
        d.add("wind", "nodal", node=levels[-1][0], fx=round(load * d.between(0.005, 0.05), 2))
