#!/usr/bin/env bash
# Runs a command on a private one-node Slurm, which starts before it and ends with it.
# Usage: scripts/local-slurm.sh COMMAND [ARGUMENT]...     (needs root)
# The cluster has its own network, host name, processes and key, so it can reach no other Slurm.
set -euo pipefail

if [[ ${1:-} != --inside ]]; then
  "$(dirname "$0")/setup.sh" slurm
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  exec "${as_root[@]}" unshare --net --uts --pid --fork --kill-child --mount-proc "$0" --inside "$@"
fi
shift

hostname localhost
ip link set lo up
# Slurm resolves no name unless there is one address besides the loopback.
ip link add inner type veth peer name outer
ip address add 192.0.2.1/30 dev inner
ip link set inner up
ip link set outer up

home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
chmod 755 "$home"
mkdir "$home/state" "$home/spool"
(umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
munged --force --key-file="$home/munge.key" --socket="$home/munge.socket" \
  --pid-file="$home/munge.pid" --log-file="$home/munge.log" --seed-file="$home/munge.seed"

export SLURM_CONF=$home/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=local
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$home/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
SlurmctldLogFile=$home/slurmctld.log
SlurmdLogFile=$home/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0,max_array_tasks=4
SlurmdParameters=config_overrides
MaxArraySize=9
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=localhost Default=YES State=UP
PartitionName=hidden Nodes=localhost Hidden=YES State=UP
END
slurmctld
slurmd -N localhost

for ((waited = 0; ; waited++)); do
  [[ $(sinfo --noheader --format=%t 2>/dev/null) != idle ]] || break
  if ((waited == 60)); then
    tail -n 20 "$home"/*.log >&2
    echo "Slurm did not start." >&2
    exit 1
  fi
  sleep 0.5
done

# This shell is the namespace's first process, so its end is the end of every daemon.
"$@"
