#!/usr/bin/env bash
# Runs a sweep on a real one-node Slurm, kills a task, resumes, and compares with the same sweep run locally.
# The cluster lives in a temporary folder, on the loopback of a network namespace of its own. It needs root.
set -euo pipefail

if [ "${1:-}" != --isolated ]; then
    if ! hash slurmctld slurmd sbatch munged ip 2>/dev/null; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
            slurmctld slurmd slurm-client munge iproute2 >/dev/null
    fi
    exec unshare --net --uts bash "$0" --isolated
fi
hostname localhost
ip link set lo up
# The resolver answers Slurm only on a machine that has some address besides 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

work=$(mktemp -d)
chmod 755 "$work"
daemons=()
stop() {
    local status=$?
    if [ "$status" -ne 0 ]; then tail -n 15 "$work"/*.log "$work"/*/slurm/*.log >&2 || true; fi
    timeout 10 scancel --me 2>/dev/null || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$work"
}
export SLURM_CONF=$work/slurm.conf
trap stop EXIT

# Waits up to two minutes for a command to succeed.
await() {
    for _ in $(seq 2400); do
        if "$@"; then return; fi
        sleep 0.05
    done
    echo "gave up waiting for: $*" >&2
    return 1
}
node_is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
task_is_running() { [ "$(squeue --noheader --jobs="$1" --format=%T 2>/dev/null)" = RUNNING ]; }

start_cluster() {
    mkdir "$work/state" "$work/spool"
    cat >"$SLURM_CONF" <<EOF
ClusterName=check
SlurmctldHost=localhost
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
TaskProlog=$work/prolog
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
NodeName=localhost CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
EOF
    # While the file `hold` exists the first task waits, so that it is sure to be killed while it runs.
    cat >"$work/prolog" <<EOF
#!/bin/sh
[ "\$SLURM_ARRAY_TASK_ID" != 0 ] || [ ! -e "$work/hold" ] || sleep 120
EOF
    chmod +x "$work/prolog"
    mungekey --create --keyfile="$work/munge.key"
    munged --foreground --socket="$work/munge.socket" --key-file="$work/munge.key" \
        --pid-file="$work/munged.pid" --seed-file="$work/munged.seed" >"$work/munged.log" 2>&1 &
    daemons+=($!)
    await test -S "$work/munge.socket"
    slurmctld -D >"$work/slurmctld.log" 2>&1 &
    daemons+=($!)
    slurmd -D >"$work/slurmd.log" 2>&1 &
    daemons+=($!)
    await node_is_idle
}

# A shell that read these names would make the file `ran`.
# shellcheck disable=SC2016
shared=$work/'a b; $(touch ran) %j'
# shellcheck disable=SC2016
sweep=(sweep cases/driver_seegmiller.toml --vary roof_angle=-2:10:2 --models 'k-epsilon,shih-zhu-lumley'
    --set 'title=`touch ran` $(touch ran)')

start_cluster
"$RANS2D" "${sweep[@]}" --out "$work/local" 2>/dev/null

touch "$work/hold"
"$RANS2D" "${sweep[@]}" --out "$shared" --slurm --tasks 7 --throttle 2 --sbatch=--time=5 --sbatch=--wait \
    >"$work/waited.log" 2>&1 &
waiting=$!
# The first job of a new cluster has the number 1.
await task_is_running 1_0
scontrol show job 1_0 | grep -o 'ArrayTaskThrottle=2'
scancel 1_0
rm "$work/hold"
status=0
wait "$waiting" || status=$?
[ "$status" -eq 3 ]
grep 'Job 1 has ended' "$work/waited.log"
grep '12 converged, 2 not-run' "$work/waited.log"

"$RANS2D" "${sweep[@]}" --out "$shared" --slurm --tasks 7 | grep '2 runs in 1 tasks'
await queue_is_empty
"$RANS2D" collect "$shared" >/dev/null
cmp "$work/local/sweep.csv" "$shared/sweep.csv"
cmp "$work/local/sweep.json" "$shared/sweep.json"

# Slurm must see that a task failed whose run did not converge.
status=0
"$RANS2D" sweep tests/data/small_step.toml --vary solver.max_iterations=2 --out "$work/short" --slurm --sbatch=--wait \
    >"$work/short.log" 2>&1 || status=$?
[ "$status" -eq 3 ]
grep 'did not converge' "$work/short.log"
[ -z "$(find "$work" . -maxdepth 3 -name ran)" ]
echo "The sweep through Slurm gave the same numbers as the local one."
