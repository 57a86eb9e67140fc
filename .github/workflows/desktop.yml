name: Desktop

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  build-and-launch:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            executable: release/linux-unpacked/rpi-console
            display: xvfb-run --auto-servernum
          - os: windows-latest
            executable: release/win-unpacked/RPI Console.exe
          - os: macos-latest
            executable: release/mac-arm64/RPI Console.app/Contents/MacOS/RPI Console
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm run package
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: "false"
      - name: Give Chromium's sandbox helper the rights that it needs
        if: runner.os == 'Linux'
        run: sudo chown root release/linux-unpacked/chrome-sandbox && sudo chmod 4755 release/linux-unpacked/chrome-sandbox
      - name: Launch the packaged console
        run: ${{ matrix.display }} npx playwright test desktop.spec
        env:
          RPI_CONSOLE_DESKTOP: ${{ matrix.executable }}
      - uses: actions/upload-artifact@v4
        with:
          name: rpi-console-${{ runner.os }}
          path: |
            release/*.AppImage
            release/*.dmg
            release/*.exe
