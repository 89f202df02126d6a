#!/usr/bin/env bash
# What a release must pass besides .ci/run, which has to have run first.
set -euo pipefail
cd "$(dirname "$0")/.."
export ZICORE_NO_SKIP=1

# Every page on every screen, and the installs from a wheel and from git.
python3 run.py test --release -m release

# The numerical tests once more, with the rounding of another processor.
if [ "$(uname -m)" = x86_64 ]; then
  other=$([ "${OPENBLAS_CORETYPE:-}" = Prescott ] && echo Nehalem || echo Prescott)
  OPENBLAS_CORETYPE=$other python3 run.py test tests/models tests/latent tests/forecasting \
    tests/released/test_released.py tests/test_{reference,infer_blocks,inflation,friends}.py
fi

.venv/bin/python scripts/versions.py platforms
.venv/bin/python scripts/versions.py test
