"""Tide heights, in "metres"."""

LEVELS = {
    'low': 0.4e0,  # Line breaks in brackets end nothing.
    'high': 0x_5,
}


def describe(höhe, *, unit=r'\m') -> str:
    for name, level in LEVELS.items():
        if höhe <= level \
                and name != '':
            return f'{name}: {höhe:.1f}{unit}'
  # Nor does a comment close a block.

    return '''off the
    scale'''
