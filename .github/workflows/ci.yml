# The scripts install what they need, so each job starts from a bare Debian.
name: CI

on: [push, pull_request]

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    name: ${{ matrix.script }}, ${{ matrix.compiler }}, FLINT ${{ matrix.flint }}, ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
        compiler: [gcc, clang]
        flint: ["2.9", "3"]
        script: [scripts/test]
        include:
          # The linters, the fuzzer and the sanitizers run once. Their findings differ between releases of Clang.
          - { runner: ubuntu-24.04, compiler: gcc, flint: "2.9", script: .ci/run }
          - { runner: ubuntu-24.04, compiler: gcc, flint: "2.9", script: scripts/sanitize }
          - { runner: ubuntu-24.04, compiler: gcc, flint: "2.9", script: scripts/setup lint && scripts/race }
          - { runner: ubuntu-24.04, compiler: gcc, flint: "3", script: scripts/wheel }
        exclude:
          - { runner: ubuntu-24.04, compiler: gcc, flint: "2.9", script: scripts/test }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    container:
      image: debian:${{ matrix.flint == '3' && 'trixie' || 'bookworm' }}
      # The thread sanitizer turns address randomisation off, and the tests of failed writes trace the command.
      options: --cap-add SYS_PTRACE --security-opt seccomp=unconfined
    env:
      CC: ${{ matrix.compiler }}
      CXX: ${{ matrix.compiler == 'gcc' && 'g++' || 'clang++' }}
    steps:
      - name: Install git, which the checkout and the linters use
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends git ca-certificates
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
      - name: Install the compiler and the libraries
        run: scripts/setup build ${{ matrix.compiler == 'clang' && 'clang' || '' }}
      - name: Check that this is the FLINT that the job is named for
        run: dpkg-query -W -f '${Version}\n' libflint-dev | grep '^${{ matrix.flint }}\.'
      - run: ${{ matrix.script }}
