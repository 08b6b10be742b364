package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.UntrustedText;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** npm, from version 7. */
record Npm(NpmProjectRoot root) implements PackageManager {
    static final String LOCKFILE = "package-lock.json";
    static final String SHRINKWRAP = "npm-shrinkwrap.json";

    @Override
    public String name() {
        return "npm";
    }

    @Override
    public boolean enforcesEngines(RegistryAccess access) {
        return ((NpmrcRegistryAccess) access).isOn("engine-strict");
    }

    @Override
    public List<JsonDocument> overrides() {
        return List.of(root.manifest().json().at("overrides"));
    }

    @Override
    public List<SensitiveSetting> sensitiveSettings(Context context) {
        Npmrc own = Npmrc.ofProject(root);
        return Stream.concat(
                        own.sensitive(root, Set.of()).stream(),
                        own.registries(root).stream().filter(unused -> hasLooseToken(context)))
                .toList();
    }

    @Override
    public NpmrcRegistryAccess access(Context context) {
        return new NpmrcRegistryAccess(
                context.withCwd(root.location()),
                List.of(Npmrc.ofEnvironment(context, "npm_config_"), Npmrc.ofProject(root)),
                () -> PackageManagerCommand.defaultRegistry(context, name()),
                settings -> settings.layerWith("before", "min-release-age")
                        .flatMap(layer -> layer.values().containsKey("before")
                                ? settings.get("before").map(date -> date(layer, date))
                                : settings.get("min-release-age")
                                        .flatMap(days -> RegistryAccess.ago(
                                                context, "min-release-age", days, Duration.ofDays(1)))));
    }

    private static Instant date(Npmrc layer, String text) {
        try {
            return text.contains("T")
                    ? ZonedDateTime.parse(text.matches(".*T[\\d:.]+") ? text + "Z" : text)
                            .toInstant()
                    : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
        } catch (DateTimeParseException e) {
            throw new VersionxException(
                    ErrorCode.CONFIG_INVALID,
                    "before in " + layer + " is " + UntrustedText.quote(text) + ", which is not an ISO 8601 date",
                    "Write it as in 2026-01-31 or 2026-01-31T12:00:00Z.",
                    e);
        }
    }

    @Override
    public Command install(Context context, boolean scripts) {
        return command(context).in(root.location()).with("ci").withIf(!scripts, "--ignore-scripts");
    }

    private Command command(Context context) {
        return PackageManagerCommand.require(context, name(), "Install Node.js, which comes with npm.")
                .with("--no-audit", "--no-fund", "--global=false", "--dry-run=false")
                .withIf(context.offline(), "--offline");
    }

    @Override
    public Locker locker(ResolutionJob job) {
        Npmrc.ofProject(root).writeTo(job, Set.of());
        requireReadable(job);
        return new NpmLockRunner(job, () -> command(job.context()));
    }

    /** npm 12 would pass over the file, and resolve every package afresh into another. */
    private void requireReadable(ResolutionJob job) {
        if (root.lockfileName().equals(SHRINKWRAP)) {
            PackageManagerCommand.versionOf(command(job.context()).in(job.directory()))
                    .filter(version -> version.isAtLeast(12, 0))
                    .ifPresent(version -> {
                        throw new VersionxException(
                                ErrorCode.CONFIG_INVALID,
                                "npm " + version + " no longer reads " + root.lockfilePath(),
                                "Rename it to " + LOCKFILE + ", which has the same format.");
                    });
        }
    }
}
