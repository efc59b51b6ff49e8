"""Whether a cross-member really holds a beam against lateral-torsional buckling.

The drawing proposes a restraint wherever a cross-member meets a beam (`stretches`). Further load cases push all such
restraints sideways (`pushing`). From the kinks that this makes in the beam, each design gets the greatest flange force
that they can be trusted with (`rating`). Under a greater one, a segment takes the length that it has without them.
The beam must also not twist about them, as it can where they are pinned or slight (`runs` and `twisting`).
"""
