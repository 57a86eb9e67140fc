appId: org.rpiconsole.desktop
productName: RPI Console
icon: renderer/shell/icon.svg
directories:
  output: release

files:
  - dist/**
  - examples/**
  - icons/**
  - migrations/**
  - "!**/*.d.{ts,cts}"
  # The installed command line needs these; Electron is its own runtime.
  - "!**/node_modules/{electron,@electron,node-linux-*,node-darwin-*,node-bin-*,node-win-*}/**"
  - "!**/node_modules/better-sqlite3/{deps,src}/**"

# better-sqlite3 ships Node-API binaries, which Electron loads as they are, but only from outside the archive.
npmRebuild: false
asar: true
asarUnpack:
  - "**/node_modules/better-sqlite3/**"

electronFuses:
  runAsNode: false
  # The page has no cookies, and on macOS an unsigned build would ask for the Keychain.
  enableCookieEncryption: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Flipping a fuse breaks the signature, and Apple silicon runs nothing unsigned.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: jsonl
    name: RPI Console session
    description: A session file, opened to investigate
    mimeType: application/jsonl
    role: Viewer
    rank: Alternate

linux:
  target: AppImage
  executableName: rpi-console
  category: Office;Finance

win:
  target: nsis

nsis:
  oneClick: false
  # The installer registers file associations only when it installs for the whole machine.
  perMachine: true

mac:
  target: dmg
  category: public.app-category.finance
