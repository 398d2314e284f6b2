# Prints the megabytes that this process may use, or nothing if only the machine limits them.
#
# Older JDKs read the process's own control group alone, but a scheduler puts its limit on a group
# above that, or only in a variable. The variable "root" is put before each path, for tests.
BEGIN {
  while ((getline < (root "/proc/meminfo")) > 0) if ($1 == "MemTotal:") machine = $2 / 1024

  while ((getline line < (root "/proc/self/cgroup")) > 0) {
    split(line, fields, ":")
    sub(/^[^:]*:[^:]*:/, "", line)
    if (fields[2] == "") group["cgroup2"] = line
    if (fields[2] ~ /(^|,)memory(,|$)/) group["cgroup"] = line
  }
  while ((getline < (root "/proc/self/mountinfo")) > 0) {
    type = $(NF - 2)
    if (type == "cgroup2") climb($5, $4, group[type], "memory.max")
    if (type == "cgroup" && $NF ~ /(^|,)memory(,|$)/) climb($5, $4, group[type], "memory.limit_in_bytes")
  }

  # Slurm counts in megabytes, and its 0 means the whole node.
  per_cpu = whole(ENVIRON["SLURM_MEM_PER_CPU"])
  offer(whole(ENVIRON["SLURM_MEM_PER_NODE"]))
  offer(per_cpu * whole(ENVIRON["SLURM_CPUS_ON_NODE"]))

  if (least && (!machine || least < machine)) printf "%d\n", least
}

# Reads the limit of a group and of each above it. A container's mount shows only the groups below "top".
function climb(mount, top, path, file,    name, bytes) {
  if (top != "/") path = index(path "/", top "/") == 1 ? substr(path, length(top) + 1) : ""
  do {
    name = root mount path "/" file
    if ((getline bytes < name) > 0) offer(whole(bytes) / 1048576)
    close(name)
  } while (sub(/\/[^\/]*$/, "", path))
}

function whole(text) {
  return text ~ /^[0-9]+$/ ? text + 0 : 0
}

function offer(megabytes) {
  if (megabytes >= 1 && (!least || megabytes < least)) least = megabytes
}
