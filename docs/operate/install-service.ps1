# Makes a Windows service of the self-contained folder in C:\Program Files\JmaVil. Run it as an administrator.
$ErrorActionPreference = "Stop"
$program = "$env:ProgramFiles\JmaVil\jmavil.exe"
$folder = "$env:ProgramData\JmaVil"

# Every user may read and add to a folder in ProgramData. This one is for LocalService, the system and administrators alone.
New-Item -ItemType Directory -Force "$folder\incoming" | Out-Null
icacls $folder /inheritance:r /grant:r "*S-1-5-19:(OI)(CI)M" "*S-1-5-18:(OI)(CI)F" "*S-1-5-32-544:(OI)(CI)F"
if ($LASTEXITCODE -ne 0) { throw "The permissions of $folder could not be set." }

if (-not [System.Diagnostics.EventLog]::SourceExists("JmaVil")) {
    [System.Diagnostics.EventLog]::CreateEventSource("JmaVil", "Application")
}

$account = [pscredential]::new("NT AUTHORITY\LocalService", [securestring]::new())
New-Service JmaVil -BinaryPathName "`"$program`" --watch incoming" -Credential $account -StartupType Automatic
sc.exe failure JmaVil reset= 86400 actions= restart/5000
Start-Service JmaVil
