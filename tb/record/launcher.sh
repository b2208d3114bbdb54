# Valgrind follows every exec or none, and would mix the children's references into the log. So it
# is given this in place of its own launcher, to trace only the process that record started.
# A wrapper may clear the environment, so the script learns all it needs from Valgrind's options.
# record puts the first line and the value of $valgrind above this.
# shellcheck shell=sh disable=SC2093,SC2154,SC3013
for word; do
  case $word in
    --log-fd=*) inherited=${word#*=} ;;
    --trace-children-skip=pagewave-pid-*) recorded=${word##*-} ;;
    --trace-children-skip-by-arg=pagewave-log-*) log=${word#*=pagewave-log-} ;;
    --*) ;;
    *) break ;;
  esac
done

if [ $$ != "$recorded" ]; then
  # A child may outlive record, and its log.
  [ -p "$log" ] && (printf 'pagewave-child %s\n' "$word" >>"$log") 2>/dev/null
  while [ "$1" != "$word" ]; do shift; done
  shift
  case $word in */*) exec "$word" "$@" ;; *) exec "./$word" "$@" ;; esac
fi

if [ "/dev/fd/$inherited" -ef "$log" ]; then
  printf 'pagewave-exec %s\n' "$word" >>"$log" || exit 126
  VALGRIND_LAUNCHER=$0 exec "$valgrind" "$@"
fi

# The program closed the log's descriptor, or put a file of its own there. sh can name only 0 to 9.
shift # --log-fd comes first
for free in 9 8 7 6 5 4 3; do
  [ -e "/dev/fd/$free" ] && continue
  eval "exec $free>>\"\$log\""
  exec "$0" "--log-fd=$free" "$@"
done
printf 'pagewave: %s starts with descriptors 3 to 9 in use, and the log needs one.\n' "$word" >>"$log"
exit 126
