# Installs or upgrades xl-cutting and its Excel add-in for this user. With -Uninstall, removes them.
#   powershell -ExecutionPolicy Bypass -File install.ps1 [-Uninstall]
param([switch]$Uninstall)

$folder = Join-Path $env:LOCALAPPDATA 'xl-cutting'
$python = Join-Path $folder 'Scripts\python.exe'
# The Microsoft Store's Python will not do: Windows hides what it writes from Excel.
$isFit = 'import sys, sysconfig; sys.exit(sys.version_info < (3, 11) or ' +
    'sysconfig.get_platform() != ''win-amd64'' or ''WindowsApps'' in sys.base_prefix)'

function Stop-With($message) {
    Write-Host $message -ForegroundColor Red
    exit 1
}

function Test-Python($command, $arguments) {
    if (-not (Get-Command ([WildcardPattern]::Escape($command)) -ErrorAction SilentlyContinue)) { return $false }
    & $command @arguments -c $isFit 2>$null | Out-Null
    return $LASTEXITCODE -eq 0
}

$session = (Get-Process -Id $PID).SessionId
if (Get-Process EXCEL -ErrorAction SilentlyContinue | Where-Object { $_.SessionId -eq $session }) {
    Stop-With 'Excel is running, and locks the add-in. Close every Excel window, and run this again.'
}

if ($Uninstall) {
    if (Test-Python $python @()) { & $python -P -m xl_cutting addin uninstall }
    # The add-in goes even if its Python is broken.
    foreach ($path in (Join-Path $env:APPDATA 'Microsoft\Excel\XLSTART\xl-cutting.xlam'), $folder) {
        if (Test-Path -LiteralPath $path) { Remove-Item -LiteralPath $path -Recurse -Force -ErrorAction Stop }
    }
    Write-Host 'xl-cutting is removed.'
    exit 0
}

if (-not (Test-Python $python @())) {
    if (Test-Python 'py' @('-3')) { & py -3 -m venv --clear $folder }
    elseif (Test-Python 'python' @()) { & python -m venv --clear $folder }
    else {
        Stop-With ('xl-cutting needs the 64-bit (x64) Python 3.11 or later, and not the Store''s.' +
            ' Run this, open a new window, and try again:' +
            "`n    winget install --exact --id Python.Python.3.12 --architecture x64 --scope user" +
            "`nOr take the Windows installer (64-bit) from https://www.python.org/downloads/windows/")
    }
    if (-not (Test-Python $python @())) { Stop-With "Python could not make its environment in $folder." }
}

& $python -P -m pip install --upgrade --disable-pip-version-check $PSScriptRoot
if ($LASTEXITCODE -ne 0) { Stop-With 'The packages could not be installed. Check the internet connection, and try again.' }
& $python -P -m xl_cutting addin install
if ($LASTEXITCODE -ne 0) { exit 1 }
Write-Host "The command line is $(Join-Path $folder 'Scripts\xl-cutting.exe')"
& $python -P -m xl_cutting doctor
exit $LASTEXITCODE
