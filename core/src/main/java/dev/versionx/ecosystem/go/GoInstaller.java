package dev.versionx.ecosystem.go;

import dev.versionx.ecosystem.DependencyInstaller;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Makes stale vendor directories again, and fills the module cache for what is not vendored.
 *
 * @param downloads whether a build takes modules from the cache
 */
record GoInstaller(GoModuleLayout layout, List<VendorDirectory> stale, boolean downloads)
        implements DependencyInstaller {
    static Optional<DependencyInstaller> of(GoModuleLayout layout) {
        List<VendorDirectory> vendors = VendorDirectory.in(layout);
        List<VendorDirectory> stale =
                vendors.stream().filter(VendorDirectory::isStale).toList();
        boolean downloads = vendors.stream().noneMatch(vendor -> vendor.owner().equals(layout.top()))
                && layout.members().stream()
                        .anyMatch(module -> !module.requires().isEmpty());
        return stale.isEmpty() && !downloads
                ? Optional.empty()
                : Optional.of(new GoInstaller(layout, stale, downloads));
    }

    @Override
    public boolean runsScripts() {
        return false;
    }

    @Override
    public boolean isInPlace() {
        return stale.isEmpty();
    }

    @Override
    public List<String> rewrites() {
        return stale.stream().map(VendorDirectory::directory).toList();
    }

    @Override
    public void install(Context context, boolean scripts) {
        GoCommand go = new GoCommand(context);
        Path root = layout.files().root();
        if (downloads) {
            // In a go.work, go mod download adds to go.work.sum, so it runs on a copy.
            try (ScratchCopy scratch = ScratchCopy.create(context, root)) {
                Stream.concat(layout.work().stream(), layout.reachable().values().stream())
                        .filter(file -> !file.path().startsWith("/"))
                        .forEach(file -> {
                            scratch.write(file.path(), file.file().text());
                            scratch.copy(file.sums());
                        });
                run(go.command(context), scratch.path(layout.top().path()), "mod", "download");
            }
        }
        stale.forEach(vendor -> run(
                go.command(context),
                root.resolve(vendor.owner().path()),
                vendor.isOfWork() ? "work" : "mod",
                "vendor"));
    }

    private void run(Command go, Path manifest, String... arguments) {
        Command.Result result = go.in(Objects.requireNonNull(manifest.getParent()))
                .env("GOWORK", manifest.endsWith(GoModFile.WORK) ? manifest.toString() : "off")
                .operands(arguments)
                .run();
        if (!result.succeeded()) {
            throw result.failure(
                    "go " + String.join(" ", arguments) + " failed for "
                            + layout.top().path(),
                    "Fix what it reports, and run versionx sync again.");
        }
    }
}
