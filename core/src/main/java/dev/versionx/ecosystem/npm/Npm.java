package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.Dependency;
import dev.versionx.ecosystem.Locked;
import dev.versionx.ecosystem.Resolution;
import dev.versionx.ecosystem.Sensitive;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.json.JsonDocument;
import dev.versionx.text.TextFile;
import dev.versionx.text.Untrusted;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** npm, from version 7. */
record Npm(Root root) implements Client {
    static final String LOCKFILE = "package-lock.json";
    static final String SHRINKWRAP = "npm-shrinkwrap.json";

    /** npm says that it found no version in time, or for a peer that it found the version "undefined". */
    private static final Pattern TOO_YOUNG = Pattern.compile(
            "(?:No matching version found for |@undefined\\n.*\\n.*? )(@?[^@\\s]+)@\"?(.*?)(?: with a date before|\" from )");

    @Override
    public String name() {
        return "npm";
    }

    @Override
    public boolean enforcesEngines(Access access) {
        return ((NpmrcAccess) access).isOn("engine-strict");
    }

    @Override
    public List<JsonDocument> overrides() {
        return List.of(root.manifest().json().at("overrides"));
    }

    @Override
    public List<Sensitive> sensitiveSettings(Context context) {
        Npmrc own = Npmrc.ofProject(root);
        return Stream.concat(
                        own.sensitive(root, Set.of()).stream(),
                        own.registries(root).stream().filter(unused -> hasLooseToken(context)))
                .toList();
    }

    @Override
    public NpmrcAccess access(Context context) {
        return new NpmrcAccess(
                context.withCwd(root.location()),
                List.of(Npmrc.ofEnvironment(context, "npm_config_"), Npmrc.ofProject(root)),
                () -> Program.defaultRegistry(context, name()),
                settings -> settings.layerWith("before", "min-release-age")
                        .flatMap(layer -> layer.values().containsKey("before")
                                ? settings.get("before").map(date -> date(layer, date))
                                : settings.get("min-release-age")
                                        .flatMap(days ->
                                                Access.ago(context, "min-release-age", days, Duration.ofDays(1)))));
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
                    "before in " + layer + " is " + Untrusted.quote(text) + ", which is not an ISO 8601 date",
                    "Write it as in 2026-01-31 or 2026-01-31T12:00:00Z.",
                    e);
        }
    }

    @Override
    public Command install(Context context, boolean scripts) {
        return command(context).in(root.location()).with("ci").withIf(!scripts, "--ignore-scripts");
    }

    private Command command(Context context) {
        return Program.require(context, name(), "Install Node.js, which comes with npm.")
                .with("--no-audit", "--no-fund", "--global=false", "--dry-run=false")
                .withIf(context.offline(), "--offline");
    }

    @Override
    public Locker locker(Job job) {
        Npmrc.ofProject(root).writeTo(job, Set.of());
        return new Runs(job, root.lockfile().map(NpmLockfile::new));
    }

    private final class Runs implements Locker {
        private final Job job;
        private final Optional<NpmLockfile> before;
        private final Set<String> exempt = new TreeSet<>();
        private Optional<Instant> cutOff;
        private boolean cleared;

        Runs(Job job, Optional<NpmLockfile> before) {
            this.job = job;
            this.before = before;
            this.cutOff = job.cutOff();
        }

        @Override
        public void lock() {
            Command.Result result = run();
            while (!result.succeeded() && (admitLocked(result) || clearPeers(result))) {
                result = run();
            }
            job.check("npm install", result);
        }

        private Command.Result run() {
            Command npm = Program.guarded(
                            job.context(),
                            command(job.context()),
                            ((NpmrcAccess) job.access()).get("git").orElse("git"))
                    .in(job.directory())
                    .with("install", "--package-lock-only", "--package-lock=true", "--save=true", "--ignore-scripts")
                    .with("--loglevel=error", "--logs-max=0", "--json=false", "--format-package-lock=true")
                    .withIf(!job.context().offline(), "--prefer-online", "--prefer-offline=false");
            before.ifPresent(lockfile -> npm.option("--lockfile-version=", lockfile.format()));
            before.flatMap(NpmLockfile::omitsAddresses)
                    .ifPresent(omits -> npm.option("--omit-lockfile-registry-resolved=", omits));
            cutOff.ifPresent(date -> npm.option("--before=", date));
            exempt.forEach(name -> npm.option("--min-release-age-exclude=", name));
            return npm.run();
        }

        private boolean clearPeers(Command.Result result) {
            if (cleared || job.moves().isEmpty() || !result.stderr().contains("ERESOLVE")) {
                return false;
            }
            Map<String, NpmVersion> moving = new HashMap<>();
            job.moves().forEach(move -> moving.put(move.dependency().site().name(), (NpmVersion) move.to()));
            Set<String> direct = job.manifests().stream()
                    .flatMap(manifest -> manifest.dependencies().stream())
                    .map(Slot::name)
                    .collect(Collectors.toSet());
            job.write(root.lockfileName(), new NpmLockfile(job.lockfile()).without(moving, direct));
            cleared = true;
            return true;
        }

        /** npm looks a locked peer up again, and then refuses it for its age. Only recent versions can exempt one package. */
        private boolean admitLocked(Command.Result result) {
            Matcher refused = TOO_YOUNG.matcher(result.stderr());
            if (cutOff.isEmpty() || !refused.find() || !isLocked(refused.group(1), refused.group(2))) {
                return false;
            } else if (exempt.add(refused.group(1))) {
                job.note(refused.group(1)
                        + " is already locked at a version under the minimum age, so the age was not checked for it.");
            } else {
                job.note(
                        "This npm cannot exempt one package, so the minimum age does not reach transitive dependencies.");
                cutOff = Optional.empty();
            }
            return true;
        }

        private boolean isLocked(String name, String range) {
            return before.stream()
                    .flatMap(lockfile -> lockfile.packages().stream())
                    .filter(locked -> locked.name().equals(name))
                    .flatMap(locked -> NpmVersion.parse(locked.version()).stream())
                    .anyMatch(version -> Range.parse(range)
                            .filter(wanted -> wanted.allows(version))
                            .isPresent());
        }

        /**
         * npm install leaves out an optional package that it cannot fetch, such as another platform's binary that is
         * too young or not on a mirror, and npm ci then rejects the lockfile.
         */
        @Override
        public Map<Dependency, String> refused(TextFile lockfile) {
            NpmLockfile after = new NpmLockfile(lockfile);
            Set<String> gaps = after.missingOptionals();
            before.ifPresent(old -> gaps.removeAll(old.missingOptionals()));
            Map<Dependency, String> refused = new HashMap<>();
            if (gaps.isEmpty()) {
                return refused;
            }
            job.note(leftOut(gaps) + ".");
            Set<Locked> unchanged = before.map(NpmLockfile::packages).orElse(Set.of());
            for (Resolution.Move move : job.moves()) {
                Set<String> own = after.missingOptionalsUnder(
                        new Locked(move.dependency().packageName(), move.to().toString()), unchanged);
                own.retainAll(gaps);
                if (!own.isEmpty()) {
                    refused.put(move.dependency(), leftOut(own));
                }
            }
            return refused;
        }

        private static String leftOut(Set<String> optionals) {
            return "npm finds no usable version of the optional " + Untrusted.line(String.join(", ", optionals), 120)
                    + ", and npm ci rejects a lockfile that lacks one";
        }

        @Override
        public String restyled(TextFile lockfile) {
            return before.map(
                            own -> own.restyle(lockfile, root.manifest().name().isEmpty()))
                    .orElse(lockfile.text());
        }
    }
}
