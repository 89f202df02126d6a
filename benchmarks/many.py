"""`compare_many` on 5 and 20 networks of up to 200 nodes, beside 20 single calls.

python -m benchmarks.many [REALISATIONS]
"""

import sys
import time

import zicore
from benchmarks.common import planted_links, timed


def main(realisations=1000):
    sizes = [40, 80, 120, 160, 200] * 4
    networks = {
        str(seed): zicore.Network.from_pandas(planted_links(nodes, 6 * nodes, 4, seed))
        for seed, nodes in enumerate(sizes)
    }
    five = dict(list(networks.items())[:5])
    zicore.compare_many(five, realisations=2)  # loads the kernels
    runs = {
        "5 networks": lambda: zicore.compare_many(five, realisations=realisations),
        "20 networks": lambda: zicore.compare_many(networks, realisations=realisations),
        "20 single calls": lambda: [
            zicore.compare(one, realisations=realisations) for one in networks.values()
        ],
    }
    for words, run in runs.items():
        began = time.process_time()
        print(
            f"{words}: {timed(run)[0]:.1f} s, {time.process_time() - began:.1f} s of processor time"
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
