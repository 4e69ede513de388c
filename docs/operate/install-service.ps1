# Makes a Windows service of the self-contained folder in C:\Program Files\JmaVil, and starts it. Run it as an administrator.
# Running it again applies other arguments, and gives the service the files that were made by hand. It keeps the archive.
param(
    # The folder to watch. Write a share as \\server\share\folder, since a service does not see mapped drives.
    [string]$Watch = "incoming",

    # LocalService is anonymous on the network. To watch a share, name NT AUTHORITY\NetworkService or a user.
    [string]$Account = "NT AUTHORITY\LocalService"
)
$ErrorActionPreference = "Stop"
$folder = "$env:ProgramData\JmaVil"

# A backslash at the end would escape the closing quote.
$command = '"{0}" --watch "{1}"' -f "$env:ProgramFiles\JmaVil\jmavil.exe", ($Watch -replace '\\$', '\.')

function Assert-Succeeded($what) {
    if ($LASTEXITCODE -ne 0) { throw "$what failed with the code $LASTEXITCODE." }
}

# The built-in accounts have no password. icacls is given their SIDs, because their names depend on the system's language.
$builtIn = @{ "NT AUTHORITY\LocalService" = "*S-1-5-19"; "NT AUTHORITY\NetworkService" = "*S-1-5-20" }
if ($builtIn.ContainsKey($Account)) {
    $credential = [pscredential]::new($Account, [securestring]::new())
    $grantee = $builtIn[$Account]
} else {
    $credential = Get-Credential -UserName $Account -Message "The password of the service's account"
    $grantee = $credential.UserName
}

$service = Get-CimInstance Win32_Service -Filter "Name = 'JmaVil'"
if ($service) { Stop-Service JmaVil }

# Every user may read and add to a folder in ProgramData. This one is for the service, the system and administrators alone.
New-Item -ItemType Directory -Force "$folder\incoming" | Out-Null
icacls $folder /inheritance:r /grant:r "${grantee}:(OI)(CI)M" "*S-1-5-18:(OI)(CI)F" "*S-1-5-32-544:(OI)(CI)F"
Assert-Succeeded "Setting the permissions of $folder"

# The archive and write.key are private to the account that made them, such as an administrator who ran an import.
icacls "$folder\*" /reset /T /Q
Assert-Succeeded "Passing the permissions of $folder on to its files"

if (-not [System.Diagnostics.EventLog]::SourceExists("JmaVil")) {
    [System.Diagnostics.EventLog]::CreateEventSource("JmaVil", "Application")
}

if ($service) {
    $settings = @{ PathName = $command; StartName = $credential.UserName; StartPassword = $credential.GetNetworkCredential().Password }
    $changed = Invoke-CimMethod -InputObject $service -MethodName Change -Arguments $settings
    if ($changed.ReturnValue -ne 0) { throw "Changing the service failed with the code $($changed.ReturnValue)." }
} else {
    New-Service JmaVil -BinaryPathName $command -Credential $credential -StartupType Automatic
}

# Without the flag, Windows restarts a service only after a crash, and not after a stop with an error.
sc.exe failure JmaVil reset= 86400 actions= restart/5000
Assert-Succeeded "Setting the restart"
sc.exe failureflag JmaVil 1
Assert-Succeeded "Setting the failure flag"
Start-Service JmaVil
