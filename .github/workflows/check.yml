name: Check

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest, ubuntu-24.04]  # A Linux bundle runs on newer systems only.
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - run: git config --global core.autocrlf false  # The tests' spreadsheets must keep their bytes.
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install uv

      - name: Install the window's libraries
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y libegl1 libgl1 libglib2.0-0t64 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 \
            libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 fonts-dejavu-core xvfb xdotool
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: |
          choco install nsis --yes --no-progress
          printf '%s\n' 'C:\Program Files (x86)\NSIS' >> "$GITHUB_PATH"

      - name: Test
        run: python -m uv run pytest -n auto

      - name: Build the installer or the archive
        id: build
        if: ${{ !cancelled() }}
        run: python -m uv run --extra bundle python packaging/build.py

      - name: Install, and run the doctor
        if: ${{ !cancelled() && steps.build.outcome == 'success' && runner.os == 'Windows' }}
        shell: pwsh
        run: |
          $setup = Start-Process (Get-Item dist\linewright-*-setup.exe).FullName /S -Wait -PassThru
          if ($setup.ExitCode -ne 0) { exit $setup.ExitCode }
          & "$env:LOCALAPPDATA\Programs\Linewright\linewright.exe" doctor
      - name: Unpack, and run the doctor
        if: ${{ !cancelled() && steps.build.outcome == 'success' && runner.os != 'Windows' }}
        run: |
          tar -xzf dist/linewright-*.tar.gz -C "$RUNNER_TEMP"
          "$RUNNER_TEMP/linewright/linewright" doctor

      - name: Solve from the bundle
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        run: |
          screen=()
          [ "$RUNNER_OS" != Linux ] || screen=(xvfb-run -a -s "-ac -noreset -screen 0 1366x768x24")
          "${screen[@]}" python packaging/check_bundle.py dist/linewright

      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        with:
          name: linewright-${{ matrix.system }}
          path: |
            dist/*-setup.exe
            dist/*.tar.gz
