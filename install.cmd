@echo off
rem Double-click to install or upgrade xl-cutting. Any arguments go to install.ps1.
if not exist "%~dp0install.ps1" goto alone
"%SystemRoot%\System32\WindowsPowerShell\v1.0\powershell.exe" -NoProfile -ExecutionPolicy Bypass -File "%~dp0install.ps1" %*
set status=%errorlevel%
pause
exit /b %status%

:alone
echo install.ps1 is not beside this file. If you opened a .zip, extract all of it first.
pause
exit /b 1
