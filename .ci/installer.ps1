# On Windows itself: install what is in dist\, solve, draw the window as window.png, and uninstall.
$ErrorActionPreference = "Stop"
$folder = "$env:LOCALAPPDATA\Mes programmes\Covoiturage é"
$env:RIDESHARING_CACHE = "$env:TEMP\ridesharing-$(New-Guid)"

function Invoke-Program($program, $arguments) {
    $status = (Start-Process $program $arguments -NoNewWindow -PassThru -Wait).ExitCode
    if ($status -ne 0) { throw "$program $arguments ended with status $status" }
}

Invoke-Program (Get-Item dist\Ridesharing-*-setup.exe).FullName "/S /D=$folder"
Invoke-Program "$folder\ridesharing.exe" "solve resources\examples\rush_hour.json -o plan.json"
Invoke-Program "$folder\ridesharing.exe" "check resources\examples\rush_hour.json plan.json"
Invoke-Program "$folder\ridesharing-gui.exe" "--compare --screenshot window.png"
if (Get-ChildItem $env:RIDESHARING_CACHE -Recurse -Filter *.kernel) { throw "A kernel was compiled" }

Copy-Item plan.json $folder
Invoke-Program "$folder\uninstall.exe" "/S"
$left = (Get-ChildItem $folder -Recurse -Name) -join ", "
if ($left -ne "plan.json") { throw "The uninstaller left '$left' and not plan.json alone" }
