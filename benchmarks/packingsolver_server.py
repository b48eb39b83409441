"""Answers one job a line with PackingSolver, which needs Python 3.12 and a process of its own."""

import json
import sys
import time

import packingsolver.onedimensional as peer

for line in sys.stdin:
    bar, pieces, limit, leftovers = json.loads(line)
    start = time.perf_counter()
    builder = peer.InstanceBuilder()
    builder.set_objective(peer.Objective.BinPackingWithLeftovers if leftovers else peer.Objective.BinPacking)
    builder.add_bin_type(bar, copies=sum(quantity for _, quantity in pieces))
    for length, quantity in pieces:
        builder.add_item_type(length, copies=quantity)
    parameters = peer.OptimizeParameters()
    parameters.time_limit, parameters.verbosity_level = limit, 0
    solution = peer.optimize(builder.build(), parameters).solution
    seconds = time.perf_counter() - start
    bins = [solution.bin(position) for position in range(solution.number_of_different_bins())]
    patterns = {tuple(sorted(pieces[item.item_type_id][0] for item in cut.items)) for cut in bins}
    whole = solution.number_of_items() == sum(quantity for _, quantity in pieces)
    residue = max((bar - sum(pattern) for pattern in patterns), default=0)
    print(
        json.dumps([solution.number_of_bins() if whole else None, residue, len(patterns), seconds]),
        flush=True,
    )
