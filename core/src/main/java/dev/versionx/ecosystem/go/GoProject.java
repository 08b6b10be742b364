package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.DependencyInstaller;
import dev.versionx.ecosystem.LockGraph;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.ResolvableProject;
import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Context;
import dev.versionx.http.Http;
import dev.versionx.registry.Dependency;
import dev.versionx.registry.Registry;
import dev.versionx.version.VersionConstraint;
import java.util.List;
import java.util.Optional;

/** A go.work with its modules, or a module that is in none. */
final class GoProject implements ResolvableProject {
    private final GoModuleLayout layout;
    private final List<WorkspacePackage> members;

    GoProject(GoModuleLayout layout) {
        this.layout = layout;
        this.members = layout.members().stream().map(layout::member).toList();
    }

    @Override
    public String manager() {
        return "go";
    }

    @Override
    public String directory() {
        return layout.top().directory();
    }

    @Override
    public List<WorkspacePackage> members() {
        return members;
    }

    /** Without go.work.sum, which go adds to as it builds, so that it differs between machines. */
    @Override
    public List<String> lockfiles() {
        return layout.members().stream()
                .map(GoModFile::sums)
                .filter(layout.files()::exists)
                .toList();
    }

    /** A module that takes nothing from a proxy has no go.sum, and is no less real. */
    @Override
    public boolean standsAlone() {
        return !lockfiles().isEmpty()
                || members.stream().allMatch(member -> member.dependencies().isEmpty());
    }

    /** Go reads no settings from a repository. Its one way to run a repository's choice, {@code toolchain}, is turned off. */
    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        return List.of();
    }

    @Override
    public Registry registry(Context context, Http http) {
        return new GoRegistry(layout);
    }

    @Override
    public Resolution resolve(Context context, ScratchCopy scratch, Resolution.Request request) {
        return new GoResolver(context, layout, scratch, request).resolve();
    }

    /** Each go.mod is settled alone, and a replaced module has the version of its replacement whatever others ask. */
    @Override
    public boolean binds(Dependency demanding, Dependency other) {
        return demanding.member().equals(other.member()) && other.frozen() == null;
    }

    /** What a version in use asks for are minimums, which cap no update. Go itself refuses a downgrade below one. */
    @Override
    public Optional<List<VersionConstraint>> lockedConstraints(Dependency dependency) {
        return Optional.of(List.of());
    }

    @Override
    public Optional<LockGraph> graph(Context context) {
        return layout.members().stream().allMatch(member -> member.requires().isEmpty())
                ? Optional.empty()
                : Optional.of(ModuleGraph.read(context, layout).locked(layout));
    }

    @Override
    public Optional<DependencyInstaller> installer() {
        return GoInstaller.of(layout);
    }
}
