#!/bin/sh
# Builds this checkout and installs it as a service. Run it again to upgrade.
set -eu
umask 022

usage="usage: sudo ./install.sh [--uninstall | --purge] [--root DIR]

  --uninstall  remove the program and the service; keep the site file and the database
  --purge      remove those too
  --root DIR   work under DIR, and leave packages, users and services alone"

fail() {
    echo "install.sh: $2" >&2
    exit "$1"
}

checkout=$(dirname "$(readlink -f -- "$0")")
action=install
root=${DESTDIR:-}
while [ $# -gt 0 ]; do
    case $1 in
        --uninstall | --purge) action=${1#--} ;;
        --root)
            [ -n "${2:-}" ] || fail 2 "--root needs a folder"
            root=$2
            shift
            ;;
        -h | --help)
            echo "$usage"
            exit
            ;;
        *) fail 2 "unknown option $1
$usage" ;;
    esac
    shift
done
if [ -n "$root" ]; then root=$(realpath -m -- "$root"); fi
root=${root%/}
program=$root/usr/local/lib/ballast
command=$root/usr/local/bin/ballast
unit=$root/etc/systemd/system/ballast.service
aggregator_unit=$root/etc/systemd/system/ballast-aggregator.service

[ -n "$root" ] || [ "$(id -u)" = 0 ] || fail 1 "run it with sudo, or give --root DIR"
[ ! -e "$root/usr/lib/ballast/ballast.jar" ] || fail 1 "the Debian package is installed; upgrade or remove it with apt"

has_tools() {
    version=$("${JAVA_HOME:+$JAVA_HOME/bin/}javac" -version 2>/dev/null | sed -n 's/^javac \([0-9]*\).*/\1/p')
    [ "${version:-0}" -ge 17 ] && command -v mvn >/dev/null
}

install_tools() {
    if ! has_tools && [ -z "$root" ] && command -v apt-get >/dev/null; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends default-jdk-headless maven
    fi
    has_tools || fail 1 "building needs Maven and a JDK of Java 17 or later, as in Debian 12 or later"
}

# As the checkout's owner, so that it is not left with files that belong to root.
build() {
    owner=$(stat -c %U "$checkout")
    if [ "$(id -u)" = 0 ] && [ "$owner" != root ] && [ "$owner" != UNKNOWN ]; then
        runuser -u "$owner" -- "$checkout/ballast" --version >/dev/null
    else
        "$checkout/ballast" --version >/dev/null
    fi
}

# By a rename, which leaves a running daemon with the file that it opened.
place() {
    install -D -m "$1" "$checkout/$2" "$3.new"
    mv -f "$3.new" "$3"
}

install_program() {
    place 644 target/launcher/ballast.jar "$program/ballast.jar"
    place 755 ballast "$program/ballast"
    place 755 src/install/setup "$program/setup"
    for example in one-home.yaml demonstrator.yaml britain.yaml flanders.yaml germany.yaml netherlands.yaml \
        portugal.yaml goodwe-dynamic.yaml octopus-agile.yaml heater-and-shelly.yaml aggregator.yaml \
        mosquitto/fleet.conf mosquitto/fleet.acl example-case.json site.schema.json; do
        place 644 "config/$example" "$program/examples/$example"
    done
    place 644 systemd/ballast.service "$unit"
    place 644 systemd/ballast-aggregator.service "$aggregator_unit"
    mkdir -p "${command%/*}"
    ln -sfn ../lib/ballast/ballast "$command"
    "$program/setup" configure "$root"
}

remove_program() {
    if [ -x "$program/setup" ]; then "$program/setup" stop "$root"; fi
    rm -rf "$program" "$command" "$unit" "$aggregator_unit"
    if [ -z "$root" ] && [ -d /run/systemd/system ]; then systemctl daemon-reload; fi
}

case $action in
    install)
        install_tools
        build
        install_program
        ;;
    uninstall)
        remove_program
        echo "Removed Ballast. Kept $root/etc/ballast and $root/var/lib/ballast."
        ;;
    purge)
        remove_program
        rm -rf "$root/etc/ballast" "$root/var/lib/ballast" "$root/var/lib/ballast-aggregator" "$unit.d" "$aggregator_unit.d"
        echo "Removed Ballast, its site file and its database."
        ;;
esac
