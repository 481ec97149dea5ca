#!/usr/bin/env bash
# Debian's XFOIL stops without a display and its fonts, even if it draws nothing.
set -euo pipefail

if ! hash xfoil xvfb-run xauth 2>/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends xfoil xvfb xauth xfonts-base >/dev/null
fi
