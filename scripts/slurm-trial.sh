#!/usr/bin/env bash
# Runs a tiny sweep through slurm-table.sh on a real one-node Slurm, and checks that
# its report is that of a local run. The cluster listens on loopback only, lives in a
# temporary folder and is stopped at the end. It needs Debian's slurm-wlm, munge and
# iproute2.
#
#   scripts/slurm-trial.sh DRWBENCH
#
# TRIAL_PORT (default 16817) and the port after it must be free.
set -euo pipefail

fail() {
	echo "slurm-trial: $*" >&2
	exit 1
}

# await SECONDS WHAT COMMAND... repeats a command until it succeeds.
await() {
	local deadline=$((SECONDS + $1)) what=$2
	shift 2
	until "$@" >/dev/null 2>&1; do
		((SECONDS < deadline)) || fail "gave up waiting for $what"
		sleep 0.5
	done
}

listeners() { ss -Hltn "( sport = :$port or sport = :$((port + 1)) )" | awk '{print $4}'; }
node_is_idle() { [[ $(sinfo --noheader --format %t) == idle ]]; }
queue_is_empty() {
	local jobs
	jobs=$(squeue --noheader) && [[ -z $jobs ]]
}

clean_up() {
	local status=$? i
	if ((status != 0)); then
		tail -n 15 "$home"/*.log "$sweep"/slurm/*.log >&2 || true
	fi
	if [[ -n ${up:-} ]] && ! queue_is_empty; then
		scancel --user "$user" || true
		(await 60 "the jobs to end" queue_is_empty) || true
	fi
	for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
		kill "${daemons[i]}" 2>/dev/null || true
		wait "${daemons[i]}" || true
	done
	rm -rf "$home"
}

# start NAME ARG... runs a daemon until clean_up.
start() {
	"$@" >"$home/$1.log" 2>&1 &
	daemons+=($!)
}

configure() {
	cat <<-END
		ClusterName=drw-trial
		SlurmctldHost=$host($address)
		SlurmctldPort=$port
		SlurmdPort=$((port + 1))
		CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
		SlurmUser=$user
		SlurmdUser=$user
		AuthInfo=socket=$home/munge.socket
		StateSaveLocation=$home/state
		SlurmdSpoolDir=$home/spool
		SlurmctldPidFile=$home/slurmctld.pid
		SlurmdPidFile=$home/slurmd.pid
		PlugStackConfig=$home/plugstack.conf
		MailProg=/bin/true
		ProctrackType=proctrack/linuxproc
		TaskPlugin=task/none
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU
		SlurmdParameters=config_overrides
		NodeName=$host NodeAddr=$address CPUs=2
		PartitionName=trial Nodes=ALL Default=YES
	END
}

[[ $# -eq 1 ]] || fail "usage: $0 DRWBENCH"
DRWBENCH=$(realpath "$1")
export DRWBENCH PATH=$PATH:/usr/sbin
for tool in munged mungekey slurmctld slurmd sbatch ss; do
	command -v "$tool" >/dev/null || fail "$tool is missing: install slurm-wlm, munge and iproute2"
done

# Slurm binds either to every address or to the one that the host's name has.
port=${TRIAL_PORT:-16817} host=$(hostname -s) user=$(id -un)
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 {print $1}') || true
[[ $address == 127.* ]] || fail "$(hostname) does not resolve to a loopback address, so Slurm would not stay on loopback"
[[ -z $(listeners) ]] || fail "port $port or $((port + 1)) is in use: set TRIAL_PORT"

home=$(mktemp -d) daemons=()
sweep="$home/the sweep's folder" # awkward on purpose
trap clean_up EXIT
trap 'exit 130' INT TERM
chmod 755 "$home" # munged insists that anyone can reach its socket
mkdir "$home/state" "$home/spool"
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SINFO_@}" "${!SCANCEL_@}" # they may be meant for a real cluster
export SLURM_CONF=$home/slurm.conf
configure >"$SLURM_CONF"

mungekey --create --keyfile "$home/munge.key"
start munged --foreground --socket "$home/munge.socket" --key-file "$home/munge.key" \
	--pid-file "$home/munged.pid" --seed-file "$home/munged.seed" --origin "$address"
await 30 munged test -S "$home/munge.socket"
start slurmctld -D
start slurmd -D -N "$host"
await 60 "the node" node_is_idle
up=yes
if listeners | grep -v '^127\.'; then
	fail "Slurm listens beyond loopback"
fi

flags=(-topologies "grid,rgg" -max-n 64 -seeds 2)
MAX_TASKS=6 "$(dirname "$0")/slurm-table.sh" "$sweep" "${flags[@]}" -- --time 5 >/dev/null
await 300 "the jobs" queue_is_empty

missing=$("$DRWBENCH" table -dir "$sweep" "${flags[@]}" -list)
[[ -z $missing ]] || fail "cells are missing: $missing"
"$DRWBENCH" table -dir "$home/local" "${flags[@]}" >/dev/null
cmp "$sweep/table.csv" "$home/local/table.csv" || fail "the report differs from that of a local run"
echo "slurm-trial: passed; $(slurmctld -V) ran $(find "$sweep/cells" -name '*.json' | wc -l) cells and built the same report as a local run"
