# Shell functions that unpack packages of Debian's unstable suite into $folder/root.
# The mirror is the one that apt already uses. No root is needed, and the system's packages stay as they are.
root=$folder/root state=$folder/apt
native=$(dpkg --print-architecture 2>/dev/null) || true
architectures=$native

# With an empty list of installed packages, apt fetches all that a package needs.
private_apt() {
  apt-get -qq -o Dir::State::Lists="$state/lists" -o Dir::State::Status="$state/status" \
    -o Dir::State::extended_states="$state/extended_states" -o Dir::Cache="$state/cache" \
    -o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts="$state/none" \
    -o Dir::Etc::Preferences="$state/none/preferences" -o Dir::Etc::PreferencesParts="$state/none" \
    -o Acquire::Languages=none -o Acquire::IndexTargets::deb::DEP-11::DefaultEnabled=false \
    -o APT::Architectures="$architectures" -o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=true "$@"
}

# usage: load_lists ADVICE, which is for a system that is not Debian
load_lists() {
  keyring=/usr/share/keyrings/debian-archive-keyring.gpg
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 2>/dev/null | head -n 1)
  if [ -z "$mirror" ] || [ ! -f $keyring ]; then
    printf '%s\n' "This needs a Debian system whose package lists are loaded (apt-get update)." "$1" >&2
    exit 2
  fi
  mkdir -p "$state/lists/partial" "$state/cache/archives/partial" "$state/none" "$root" "$folder/bin"
  : >"$state/status"
  echo "deb [signed-by=$keyring] $mirror unstable main" >"$state/sources.list"
  # The system's hooks would update the system's caches.
  printf '#clear APT::Update::Post-Invoke;\n#clear APT::Update::Post-Invoke-Success;\n' >"$state/hooks.conf"
  private_apt -c "$state/hooks.conf" update --error-on=any
}

# usage: unpack PACKAGE...; sets $loader and $libraries
unpack() {
  private_apt install -y --download-only --no-install-recommends "$@"
  for package in "$state"/cache/archives/*.deb; do dpkg-deb -x "$package" "$root"; done
  for top in bin lib lib64; do [ -e "$root/$top" ] || ln -s "usr/$top" "$root/$top"; done
  rm -rf "$state"

  # The programs need the C library that came with them, so a script starts each through its loader.
  # dash would drop variables with a hyphen in their names, which Cargo sets for rustc.
  set -- "$root/usr/lib/$(uname -m)"-*/ld-linux*.so.?
  loader=$1 libraries=$(dirname "$1")
  find "$root/usr/bin" "$root"/usr/libexec/gcc* -type f -perm -u+x ! -name '*.so*' ! -name '*.elf' ! -name 'qemu-*' |
    while read -r program; do
      [ "$(head -c 4 "$program" | tail -c 3 | tr -d '\0')" = ELF ] || continue
      mv "$program" "$program.elf"
      cat >"$program" <<SCRIPT
#!/bin/bash
exec '$loader' --library-path '$libraries' --argv0 "\$0" '$program.elf' "\$@"
SCRIPT
      chmod +x "$program"
    done
}
