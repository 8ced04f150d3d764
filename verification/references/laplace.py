"""Linear layers by the Laplace transform, in high precision."""

import mpmath as mp


def laplace_reference(profile, z, time):
    """u/q between two drained faces: transfer matrices, in high precision."""

    @mp.workdps(800)  # the growing solution must cancel
    def transform(s):
        def shoot(depth, value, flow):
            for layer, top in zip(profile.layers, profile.boundaries, strict=False):
                length = min(max(mp.mpf(depth) - top, 0), layer.thickness)
                root = mp.sqrt(s / layer.cv)
                stiffness = layer.cv * layer.law.mv * root
                cosh, sinh = mp.cosh(root * length), mp.sinh(root * length)
                value, flow = (
                    value * cosh + flow * sinh / stiffness,
                    value * sinh * stiffness + flow * cosh,
                )
            return value

        base = profile.boundaries[-1]
        flow = (-1 - shoot(base, -1, 0)) / shoot(base, 0, 1)
        return (1 + shoot(z, -1, flow)) / s

    return float(mp.invertlaplace(transform, time, method="talbot", degree=36))
