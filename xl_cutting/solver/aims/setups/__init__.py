"""Can the same bars be cut in fewer patterns?

`search` alternates between `regroup`, which takes its patterns from `choices`, and `pivoting`.
"""

from xl_cutting.solver.aims.setups.search import fewest_patterns, longer_in_as_few

__all__ = ["fewest_patterns", "longer_in_as_few"]
