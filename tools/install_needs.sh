#!/bin/sh
# Installs what is missing for one purpose: run, develop, bench or portability.
# Debian's built packages come first, then CRAN. Elsewhere, system packages are the user's to install.
set -eu

system="r-base-dev libigraph-dev pkg-config"
packages="Rcpp RcppArmadillo cli utf8"
case "$1" in
  develop)
    system="$system clang-format clang-tidy devscripts pandoc qpdf libnauty2-dev"
    packages="$packages testthat withr callr ps lintr roxygen2 knitr rmarkdown igraph dplyr future readxl"
    packages="$packages writexl remotes partitions sfsmisc vcd combinat scatterplot3d DoE.base FrF2"
    packages="$packages MASS lme4 lmerTest pbkrtest emmeans broom AlgDesign readODS"
    ;;
  bench)
    packages="$packages skpr"
    ;;
  portability)
    system="$system clang libc++-dev libc++abi-dev g++-mingw-w64-x86-64-posix g++-aarch64-linux-gnu"
    ;;
esac

as_root() { if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi; }
apt_update() { [ -n "${updated:-}" ] || as_root apt-get update -qq; updated=yes; }
apt_install() {
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}
missing_packages() {
  Rscript -e 'cat(Filter(function(p) !nzchar(system.file(package = p)), commandArgs(TRUE)))' $packages
}

if command -v apt-get > /dev/null; then
  wanted=""
  for name in $system; do
    dpkg-query -W -f '${Status}' "$name" 2> /dev/null | grep -q "ok installed" || wanted="$wanted $name"
  done
  if [ -n "$wanted" ]; then apt_update; apt_install $wanted; fi

  wanted=""
  for package in $(missing_packages); do
    apt_update
    name="r-cran-$(echo "$package" | tr '[:upper:]' '[:lower:]')"
    if apt-cache show "$name" 2> /dev/null | grep -q '^Filename:'; then wanted="$wanted $name"; fi
  done
  [ -z "$wanted" ] || apt_install $wanted
fi

# R installs into the personal library only if that exists.
Rscript -e 'if (file.access(.libPaths()[1], 2) != 0) dir.create(Sys.getenv("R_LIBS_USER"), FALSE, TRUE)'
wanted=$(missing_packages)
[ -z "$wanted" ] || Rscript -e 'install.packages(commandArgs(TRUE), Ncpus = 2)' $wanted
wanted=$(missing_packages)
if [ -n "$wanted" ]; then
  echo "Could not install the R packages $wanted. Is options(repos = ) set to a CRAN mirror?" >&2
  exit 1
fi
