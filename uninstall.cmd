@echo off
rem Double-click to remove xl-cutting.
"%~dp0install.cmd" -Uninstall
