package dev.versionx.ecosystem.python;

import dev.versionx.ecosystem.Installer;
import dev.versionx.ecosystem.Member;
import dev.versionx.ecosystem.Project;
import dev.versionx.ecosystem.Registry;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Scratch;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.ecosystem.Snapshot;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.toml.TomlNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A uv workspace, or a project that is in none. */
final class UvProject implements Project {
    private final Snapshot files;
    private final LocalPackages packages;
    private final Optional<PackageLock> lock;
    private final List<Member> members;
    private final Environment environment;

    UvProject(Snapshot files, Pyproject top) {
        this.files = files;
        TomlNode workspace = top.uv().at("workspace");
        List<String> patterns = Stream.concat(
                        workspace.at("members").strings().stream(),
                        workspace.at("exclude").strings().stream().map("!"::concat))
                .toList();
        this.packages = new LocalPackages(files, top, files.directories(top.directory(), patterns));
        this.lock = files.read(Snapshot.join(top.directory(), PackageLock.UV)).map(PackageLock::parse);
        this.members = packages.members(declaration -> lock.flatMap(found -> found.versionFor(declaration)));
        this.environment = new Environment(files, top.directory());
    }

    static Command uv(Context context) {
        Command uv = Command.require(
                        context, "uv", "Install it with: pipx install uv. Other ways are at https://docs.astral.sh/uv/")
                .env("NO_COLOR", "1")
                .env("UV_NO_PROGRESS", "1");
        Stream.of("UV_FROZEN", "UV_LOCKED", "UV_PROJECT", "UV_WORKING_DIR", "UV_WORKING_DIRECTORY")
                .forEach(uv::unset);
        return context.offline() ? uv.env("UV_OFFLINE", "1") : uv;
    }

    @Override
    public String manager() {
        return "uv";
    }

    @Override
    public String directory() {
        return packages.top().directory();
    }

    @Override
    public List<Member> members() {
        return members;
    }

    @Override
    public List<String> lockfiles() {
        return lock.stream().map(found -> found.file().name()).toList();
    }

    @Override
    public List<Sensitive> sensitiveSettings(Context context) {
        return Stream.of(
                        new UvSettings(context, files, packages).sensitive(),
                        environment.sensitiveSettings(context),
                        StandIns.impossible(packages, lock).stream()
                                .map(directory -> Builds.backEnd(files, directory))
                                .toList())
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public Registry registry(Context context, Http http) {
        return new PythonRegistry(
                http, new UvSettings(context, files, packages), dependency -> packages.promise(dependency, false));
    }

    @Override
    public Resolution resolve(Context context, Scratch scratch, Resolution.Request request) {
        if (lock.isEmpty() && !request.moves().isEmpty()) {
            return Resolution.NOTHING;
        }
        UvSettings settings = new UvSettings(context, files, packages);
        Skeleton skeleton = new Skeleton(files, scratch);
        skeleton.lay(packages);
        settings.lay(skeleton);
        StandIns standIns = new StandIns(scratch, packages);
        boolean describable = StandIns.impossible(packages, lock).isEmpty();
        // Where no stand-in will do, the back end is a setting that has been trusted by now.
        Resolution resolution = Builds.offUnlessNeeded(request, "uv", builds -> {
            if (builds) {
                skeleton.fill(packages);
            } else if (!describable) {
                throw new Builds.Needed(
                        new VersionxException(ErrorCode.TOOL_FAILED, "A local package has dynamic metadata."));
            }
            standIns.put(describable, builds);
            return new UvResolver(context, scratch, directory(), standIns, builds)
                    .resolve(lock, request, settings.ownCutOffs());
        });
        return Builds.noted(resolution, environment.staleCopies(resolution));
    }

    @Override
    public Optional<Installer> installer() {
        return environment.installer(environment::exists, (context, scripts) -> {
            Command sync = uv(context).with("sync", "--all-packages", "--inexact");
            if (scripts) {
                sync.with("--locked");
            } else {
                // The check of --locked may build a local package, and compiling would start what was just installed.
                sync.with(
                        "--frozen",
                        "--no-build",
                        "--no-install-local",
                        "--no-python-downloads",
                        "--no-compile-bytecode");
            }
            environment.run("uv sync", sync);
        });
    }
}
