# Installs the self-contained folder as a service, as docs/operate/deployment.md says, and uses it.
# For a throw-away machine: it leaves all in place.
$ErrorActionPreference = "Stop"
$PSNativeCommandUseErrorActionPreference = $true
Set-Location "$PSScriptRoot/.."

dotnet publish src/JmaVil.Web --runtime win-x64 --self-contained --output "$env:ProgramFiles\JmaVil"

# The demo gives frames to feed the service with.
$demo = Start-Process "$env:ProgramFiles\JmaVil\jmavil.exe" "--demo --urls http://127.0.0.1:8081" -PassThru
$patiently = "--fail", "--silent", "--show-error", "--retry", "60", "--retry-delay", "1", "--retry-all-errors"
curl.exe @patiently --output "$env:TEMP\frame.bin" "http://127.0.0.1:8081/v1/vil/frames/latest/grib2"
curl.exe @patiently --output "$env:TEMP\rain.bin" "http://127.0.0.1:8081/v1/intensity/frames/latest/grib2"
Stop-Process $demo

# An import before the first start makes the archive and write.key as an administrator.
$folder = New-Item -ItemType Directory "$env:ProgramData\JmaVil"
Push-Location $folder
& "$env:ProgramFiles\JmaVil\jmavil.exe" --import "$env:TEMP\frame.bin" --exit
Pop-Location

./docs/operate/install-service.ps1
curl.exe @patiently "http://localhost:8080/v1/vil/point?mesh=53394611"
Copy-Item "$env:TEMP\rain.bin" "$folder\incoming"
curl.exe @patiently "http://localhost:8080/v1/intensity/point?mesh=53394611"
curl.exe @patiently --output NUL "http://localhost:8080/viewer/maplibre-gl.mjs"
Stop-Service JmaVil

if (-not (Get-Content "$env:ProgramData\JmaVil\data\write.key")) { throw "An administrator cannot read the write key." }
if (Test-Path "$env:SystemRoot\System32\data") { throw "The data landed in the system folder." }
if (Test-Path "$env:ProgramData\JmaVil\data\archive.db-wal") { throw "The service did not close its archive." }

# A failed start is reported as one. Windows' restart is not awaited, because the failure flag may need a reboot.
Set-Content "$folder\appsettings.json" "not JSON"
sc.exe start JmaVil
$deadline = (Get-Date).AddSeconds(60)
while ((Get-CimInstance Win32_Service -Filter "Name = 'JmaVil'").ExitCode -ne 1067) {
    if ((Get-Date) -gt $deadline) { throw "The service did not report its failed start." }
    Start-Sleep -Milliseconds 200
}
