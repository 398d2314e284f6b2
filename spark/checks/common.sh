# shellcheck shell=bash disable=SC2034
# Shared by the checks: Spark from its Maven jars, and a standalone cluster on this machine.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
jar=$root/spark/target/covlda-spark.jar
work=$(mktemp -d)
daemons=()
workers=()
# Those of the driver with the master, and of each worker.
addresses=(127.0.0.1 127.0.0.1 127.0.0.1)
namespaces=()
export SPARK_HOME=${SPARK_HOME:-$root/target/spark-home} SPARK_SCALA_VERSION=2.13 SPARK_LOCAL_IP=127.0.0.1
export SPARK_LOCAL_DIRS=$work/scratch

finish() {
  # After SIGTERM a driver would wait for its executors, to save a checkpoint.
  if [[ -n ${driver:-} ]]; then kill -KILL "$driver" 2>/dev/null || true; fi
  if ((${#daemons[@]})); then
    kill "${daemons[@]}" 2>/dev/null || true
    wait "${daemons[@]}" 2>/dev/null || true
  fi
  for namespace in "${namespaces[@]}"; do
    ip netns pids "$namespace" | xargs -r kill -KILL 2>/dev/null || true
    ip netns delete "$namespace"
  done
  rm -rf "$work"
}
trap finish EXIT

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# A project of its own, so that Spark gets the versions of libraries that it ships with.
if [[ ! -d $SPARK_HOME/jars ]]; then
  version=$(sed -n 's|.*<spark.version>\(.*\)</spark.version>|\1|p' "$root/spark/pom.xml")
  mkdir -p "$SPARK_HOME"
  fetched=$(mktemp -d "$SPARK_HOME/fetched.XXXXXX")
  mvn -B -q -f "$root/spark/checks/pom.xml" -Dspark.version="$version" \
    org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies -DoutputDirectory="$fetched" >&2
  # Another check may have fetched them meanwhile.
  mv -T "$fetched" "$SPARK_HOME/jars" 2>/dev/null || rm -r "$fetched"
fi

# The flags that spark-submit's launcher gives the driver.
spark_java=(java -cp "$SPARK_HOME/jars/*" --add-modules=jdk.incubator.vector)
for package in java.lang java.lang.invoke java.nio java.util sun.nio.ch sun.util.calendar; do
  spark_java+=("--add-opens=java.base/$package=ALL-UNNAMED")
done
submit=("${spark_java[@]}" -Xmx512m org.apache.spark.deploy.SparkSubmit
  --conf spark.ui.enabled=false --conf spark.driver.host=127.0.0.1)

# Turns a wide CSV table without quotes into a long one.
lengthen() {
  awk -F, 'NR == 1 { split($0, names); print "unit,category,count"; next }
    { for (i = 2; i <= NF; i++) if ($i > 0) print $1 "," names[i] "," $i }' "$1"
}

await() {
  for _ in $(seq 1200); do
    grep -q "$1" "$2" 2>/dev/null && return
    sleep 0.25
  done
  tail -20 "$2" >&2
  fail "no '$1' in $2"
}

# Makes three hosts, between which a packet takes that many milliseconds each way. Needs root and ip.
separate_hosts() {
  local host pairs=()
  for host in 0 1 2; do
    ip netns add "covlda-$$-$host"
    namespaces+=("covlda-$$-$host")
    addresses[host]=192.0.2.$((host + 1))
    pairs+=("${namespaces[host]}=${addresses[host]}")
  done
  start_on 0 relay python3 "$root/spark/checks/delay.py" "$1" "${pairs[@]}"
  await 'are joined' "$work/relay.log"
}

# Starts a command in the background on host 0, 1 or 2. Its output is NAME.log.
start_on() {
  local host=$1 name=$2 enter=()
  shift 2
  if ((${#namespaces[@]})); then enter=(ip netns exec "${namespaces[host]}"); fi
  SPARK_LOCAL_IP=${addresses[host]} SPARK_LOCAL_HOSTNAME=${addresses[host]} "${enter[@]}" "$@" >"$work/$name.log" 2>&1 &
  daemons+=($!)
}

# Starts a master and two workers of one core each, and sets $master.
start_cluster() {
  local daemon=("${spark_java[@]}" -Xmx256m -XX:+UseSerialGC -XX:TieredStopAtLevel=1
    -Dspark.ui.enabled=false -Dspark.ui.killEnabled=false -Dspark.master.rest.enabled=false)
  start_on 0 master "${daemon[@]}" org.apache.spark.deploy.master.Master --host "${addresses[0]}" --port 0 --webui-port 0
  await 'New state: ALIVE' "$work/master.log"
  master=$(grep -o -m1 "spark://${addresses[0]}:[0-9]*" "$work/master.log")
  for worker in 1 2; do
    start_on "$worker" "worker$worker" "${daemon[@]}" org.apache.spark.deploy.worker.Worker \
      --host "${addresses[worker]}" --webui-port 0 --cores 1 --memory 2g --work-dir "$work/worker$worker" "$master"
    workers+=($!)
  done
  await 'Successfully registered' "$work/worker1.log"
  await 'Successfully registered' "$work/worker2.log"
}

# Starts a fit in the background on that many executors, and sets $driver. Its output is NAME.log.
# The array $settings holds further options for spark-submit.
settings=()
start_fit() {
  local name=$1 executors=$2
  shift 2
  start_on 0 "$name" "${submit[@]}" --master "$master" --executor-memory 512m --total-executor-cores "$executors" \
    --conf spark.driver.host="${addresses[0]}" --conf spark.scheduler.minRegisteredResourcesRatio=1 \
    --conf spark.executor.extraJavaOptions="-XX:+UseSerialGC -Xmn64m -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0" \
    "${settings[@]}" "$jar" "$@" --out "$work/$name" --progress json
  driver=$!
}

finish_fit() {
  wait "$driver" || {
    tail -30 "$work/$1.log" >&2
    fail "the fit '$1' ended with an error"
  }
  unset 'daemons[-1]' driver
}

# Prints the process ids of this cluster's executors.
executors() {
  pgrep -P "${workers[0]},${workers[1]}" java
}

# Fails unless two fits have the same draws and tables, from the vector loops.
require_same() {
  local group
  for group in posterior sample_stats posterior_mean composition_draws abundance_draws; do
    h5diff "$work/$1/fit.h5" "$work/$2/fit.h5" "/$group" || fail "$group differs in the fit '$2'"
  done
  cmp "$work/$1/coefficients.csv" "$work/$2/coefficients.csv" || fail "coefficients differ in the fit '$2'"
  diff -r "$work/$1/abundance" "$work/$2/abundance" || fail "abundances differ in the fit '$2'"
  grep -q '"vectorized" *: *true' "$work/$2/run.json" || fail "the fit '$2' used scalar loops"
}
