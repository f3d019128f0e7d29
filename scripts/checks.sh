# What the check-* scripts share: the checkout, a scratch folder, and the count of checks.
repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
passed=0
failed=0

# check NAME COMMAND...  The command fails at its first failing step, and only then is its output shown.
check() {
    local name=$1 started=$SECONDS
    shift
    (set -eo pipefail; "$@") > "$scratch/check.log" 2>&1 < /dev/null
    # Not `if (...)`: bash ignores set -e inside a condition.
    if (($? == 0)); then
        passed=$((passed + 1))
        echo "ok      $name ($((SECONDS - started)) s)"
    else
        failed=$((failed + 1))
        echo "FAILED  $name"
        tail -n 30 "$scratch/check.log" | sed 's/^/        /'
    fi
}

# Puts the built program on the PATH as digitalrock: the one that DIGITALROCK names, or else the checkout's.
use_program() {
    local program=${DIGITALROCK:-$repository/src/DigitalRock.Cli/bin/Debug/net10.0/DigitalRock.Cli}
    [[ ${DIGITALROCK:-} ]] || dotnet build "$repository/src/DigitalRock.Cli" --verbosity quiet || exit 1
    mkdir "$scratch/bin"
    ln -s "$(realpath "$program")" "$scratch/bin/digitalrock"
    PATH=$scratch/bin:$PATH
}

# Runs scripts/pack with these arguments, once. DIGITALROCK_PACKED=1 says that artifacts/ already holds the packages and the wheel.
pack_once() {
    [[ ${DIGITALROCK_PACKED:-} || -f $scratch/packed$* ]] || "$repository/scripts/pack" "$@" || return
    touch "$scratch/packed$*"
}

# console_project FOLDER REFERENCE: a user's project, as `dotnet new console` makes it.
console_project() {
    mkdir -p "$1"
    cat > "$1/program.csproj" <<END
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
    <NuGetAudit>false</NuGetAudit>
    <RunAnalyzers>false</RunAnalyzers>
  </PropertyGroup>
  <ItemGroup>$2</ItemGroup>
</Project>
END
}

# Compiles the C# on standard input against the packed library, as $scratch/library/out/program. Our packages come from the feed
# alone, and the others from the machine's cache.
build_on_library() {
    local project=$scratch/library source
    source=$(cat)
    if [[ ! -f $project/obj/project.assets.json ]]; then
        pack_once
        console_project "$project" '<PackageReference Include="DigitalRock" Version="*" />'
        cat > "$project/nuget.config" <<END
<configuration>
  <packageSources>
    <clear />
    <add key="ours" value="$repository/artifacts/packages" />
    <add key="others" value="$(dotnet nuget locals global-packages --list | sed 's/^global-packages: //')" />
  </packageSources>
  <packageSourceMapping>
    <packageSource key="ours"><package pattern="DigitalRock*" /></packageSource>
    <packageSource key="others"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
END
        dotnet restore "$project" --packages "$scratch/library-cache"
    fi
    echo "$source" > "$project/Program.cs"
    dotnet build "$project" --no-restore --output "$project/out"
}

finish() {
    echo "$passed passed, $failed failed"
    ((failed == 0 && passed > 0))
}
