# Installs or upgrades xl-cutting and its Excel add-in for this user. With -Uninstall, removes them.
# install.cmd and uninstall.cmd run it.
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
    # The add-in and the shortcuts go even if their Python is broken.
    $ours = 'Excel\XLSTART\xl-cutting.xlam', 'Windows\Start Menu\Programs\xl-cutting Solve.lnk', 'Windows\SendTo\Cutting plan.lnk'
    foreach ($path in @($ours | ForEach-Object { Join-Path $env:APPDATA "Microsoft\$_" }) + $folder) {
        if (Test-Path -LiteralPath $path) { Remove-Item -LiteralPath $path -Recurse -Force -ErrorAction Stop }
    }
    Write-Host 'xl-cutting is removed.'
    exit 0
}

if (-not (Test-Python $python @())) {
    # The locked packages may have no build for a newer Python, so the tested ones come first.
    $version = '-3.13', '-3.12', '-3.11', '-3' | Where-Object { Test-Python 'py' @($_) } | Select-Object -First 1
    if ($version) { & py $version -m venv --clear $folder }
    elseif (Test-Python 'python' @()) { & python -m venv --clear $folder }
    else {
        Stop-With ('xl-cutting needs the 64-bit (x64) Python 3.11 or later, and not the Store''s.' +
            ' Run this, open a new window, and try again:' +
            "`n    winget install --exact --id Python.Python.3.13 --architecture x64 --scope user" +
            "`nOr take the Windows installer (64-bit) from https://www.python.org/downloads/windows/")
    }
    if (-not (Test-Python $python @())) { Stop-With "Python could not make its environment in $folder." }
}

$pip = '-P', '-m', 'pip', 'install', '--disable-pip-version-check', '--no-deps'
& $python @pip --only-binary ':all:' -r (Join-Path $PSScriptRoot 'requirements.lock')
if ($LASTEXITCODE -ne 0) {
    Stop-With ('The packages could not be installed. Check the internet connection, and try again.' +
        ' If your Python is newer than 3.13, install 3.13 too, and run uninstall.cmd first.')
}
& $python @pip --no-build-isolation --force-reinstall $PSScriptRoot
if ($LASTEXITCODE -ne 0) { Stop-With 'xl-cutting could not be installed from this folder. Download it again.' }
& $python -P -m xl_cutting addin install
if ($LASTEXITCODE -ne 0) { exit 1 }
Write-Host "The command line is $(Join-Path $folder 'Scripts\xl-cutting.exe')"
& $python -P -m xl_cutting doctor
exit $LASTEXITCODE
