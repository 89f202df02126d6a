"""How soon the default sweep of HS12 gives its first points, and all of them.

python -m benchmarks.sweep
"""

import time

import zicore


def main():
    network = zicore.load_dataset("HS12")
    zicore.sweep(zicore.load_dataset("karate"), resolutions=[1], seeds=1)  # loads the kernels
    marks = [(time.perf_counter(), time.process_time())]
    result = zicore.sweep(
        network, progress=lambda _: marks.append((time.perf_counter(), time.process_time()))
    )
    for words, (wall, processor) in (("first points", marks[1]), ("all", marks[-1])):
        print(f"{words}: {wall - marks[0][0]:.2f} s, {processor - marks[0][1]:.2f} s of processor")
    print(result.verdict)


if __name__ == "__main__":
    main()
