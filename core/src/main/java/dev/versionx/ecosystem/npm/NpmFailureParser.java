package dev.versionx.ecosystem.npm;

import dev.versionx.ecosystem.ResolutionConflict;
import dev.versionx.host.Command;
import dev.versionx.registry.LockedPackage;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.NpmRange;
import dev.versionx.version.SemVer;
import dev.versionx.version.VersionConstraint;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a package manager's reason for refusing a set of versions. */
final class NpmFailureParser {
    static final String NAME = "(?<name>(?:@[\\w.~-]+/)?[\\w.~-]+)";
    private static final int LINES = 4;

    /** Failures of the network, of credentials and of the machine. */
    private static final Pattern ELSEWHERE = Pattern.compile(String.join(
            "|",
            "\\bE(NOTFOUND|CONN\\w+|(SOCKET|IDLE)?TIME?D?OUT|AI_AGAIN|HOSTUNREACH|NETUNREACH|PIPE|PROTO|NOSPC|ACCES|PERM|ROFS|MFILE|NOMEM|NOTCACHED|NEEDAUTH|OTP|40[137-9]|429|5\\d\\d)\\b",
            "ERR_PNPM_(FETCH_(?!404)|META_FETCH_FAIL|NO_OFFLINE|BAD_PM_VERSION)|ERR_SOCKET|FETCH_ERROR|YN00(41|80)|_CERT|CERT_",
            "(?i:certificate|socket hang up|trouble with your network|in offline mode|out of memory|connection ?(refused|closed|reset))",
            "(Response Code: |Request failed \\\\?\"|GET \\S+ - )(40[137-9]|429|5\\d\\d)|downloading package manifest|Invalid authentication",
            "Could not read from remote repository|fatal: unable to access|Couldn't find the binary"));

    private static final Pattern PEER = Pattern.compile(
            "peer(?:Optional)? " + NAME + "@\"(?<range>[^\"]*)\" from (?<from>\\S+@\\S+|the root project)");
    private static final Pattern FOUND =
            Pattern.compile("(?:Found|Conflicting peer dependency): " + NAME + "@(?<range>\\S+)");
    private static final Pattern CHAIN = Pattern.compile("(?m)(?:dependencies of |^ at |\" from )" + NAME + "@");
    private static final Pattern UNLINKED = Pattern.compile("could not find a copy of " + NAME
            + " to link in \\S*node_modules/(?<from>(?:@[^/]+/)?[^/\\s]+)/node_modules");
    private static final Pattern OVERRIDE =
            Pattern.compile("Override for " + NAME + "@.* conflicts with direct dependency");
    private static final Pattern UNUSED_PATCH = Pattern.compile("following patches were not (?:used|applied): " + NAME);
    private static final Pattern NOISE = Pattern.compile(
            "(?i)(warn(ing)?|info|progress:|resolv(ing|ed,)|scope:|at |\\[\\d/\\d]|(yarn|bun) install v|a complete log|.*YN0000|.*/_logs/|for a full report).*|\\W*");

    private final ResolutionJob job;
    private final String command;
    private final String output;

    NpmFailureParser(ResolutionJob job, ResolutionJob.Refused refused) {
        this.job = job;
        this.command = refused.command();
        this.output = job.scratch().withWorkspacePaths(text(refused.result()));
    }

    /** Without warnings, which may tell of a request that succeeded on its second try. */
    private static String text(Command.Result result) {
        return UntrustedText.clean(result.stderr() + "\n" + result.stdout())
                .lines()
                .filter(line -> !line.matches("(?i)\\W*(npm )?warn.*"))
                .map(line -> UntrustedText.cut(line, 1000))
                .collect(Collectors.joining("\n"));
    }

    /** Whether other versions might fare better. */
    static boolean dependsOnVersions(Command.Result result) {
        return !result.wasKilled() && !ELSEWHERE.matcher(text(result)).find();
    }

    /** A package with its version, and with the direct dependencies that it comes with. */
    static String named(LockedPackage locked, Set<String> bringing) {
        String through = bringing.stream().limit(3).collect(Collectors.joining(", "));
        return locked.name() + " " + locked.version()
                + (through.isEmpty() || bringing.contains(locked.name()) ? "" : " (through " + through + ")");
    }

    List<ResolutionConflict> conflicts() {
        return List.of(new MissingVersionParser(job, output)
                .conflict()
                .or(this::peer)
                .or(this::other)
                .orElseGet(this::unrecognised));
    }

    /** The packages that the output names as the parents of another. */
    static Set<String> parentsIn(String output) {
        return CHAIN.matcher(output)
                .results()
                .map(link -> link.group(1))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** npm lists every demand on the disputed package. The one to blame rules out the version that the project asks for. */
    private Optional<ResolutionConflict> peer() {
        Matcher found = FOUND.matcher(output);
        if (!output.contains("ERESOLVE") || !found.find()) {
            return Optional.empty();
        }
        String disputed = output.substring(Math.max(0, output.indexOf("Could not resolve dependency:")));

        do {
            String name = found.group("name");
            Optional<SemVer> version = SemVer.parseLoose(found.group("range"));
            for (Matcher peer = PEER.matcher(disputed + output); version.isPresent() && peer.find(); ) {
                String range = peer.group("range");
                LockedPackage asking = JsLockfile.split(peer.group("from"));
                Optional<VersionConstraint> constraint =
                        job.project().client().peerRules().constraint(asking, name, range);
                if (peer.group("name").equals(name)
                        && NpmRange.parse(range)
                                .filter(wanted -> !wanted.allows(version.get()))
                                .isPresent()) {
                    return Optional.of(
                            peerConflict(asking, constraint.orElseThrow(), version.get(), parentsIn(disputed)));
                }
            }
        } while (found.find());
        return Optional.empty();
    }

    private ResolutionConflict peerConflict(
            LockedPackage asking, VersionConstraint constraint, SemVer found, Set<String> chain) {
        String name = constraint.packageName();
        boolean member = asking.version().isEmpty()
                || job.manifests().stream().anyMatch(manifest -> manifest.name().equals(Optional.of(asking.name())));
        if (member && job.isPin(name, constraint.range())) {
            return new ResolutionConflict(
                    "npm installs one " + name + " for " + asking.name() + " and the rest of the project, which has "
                            + found,
                    Set.of(name));
        }
        Set<String> direct = job.manifests().stream()
                .flatMap(manifest -> manifest.dependencies().stream())
                .map(ManifestEntry::name)
                .collect(Collectors.toSet());
        Set<String> through = direct.contains(asking.name())
                ? Set.of()
                : chain.stream().filter(direct::contains).collect(Collectors.toCollection(TreeSet::new));
        Set<String> suspects = new TreeSet<>(through);
        suspects.addAll(List.of(asking.name(), name));
        String cause = named(asking, through).strip() + " needs " + name + " " + constraint.range();
        if (direct.contains(name)) {
            return new ResolutionConflict(cause, suspects, constraint);
        }
        suspects.addAll(parentsIn(output));

        return new ResolutionConflict(cause + ", and would get " + found, suspects);
    }

    private Optional<ResolutionConflict> other() {
        return match(
                        UNLINKED,
                        found -> new ResolutionConflict(
                                "Yarn 1 cannot link the second copy of " + found.group("name") + " that "
                                        + found.group("from") + " would get",
                                withParents(found.group("name"), found.group("from"))))
                .or(() -> match(
                        OVERRIDE,
                        found -> new ResolutionConflict(
                                "overrides in package.json gives " + found.group("name")
                                        + " another range than the dependency does",
                                Set.of(found.group("name")))))
                .or(() -> match(
                        UNUSED_PATCH,
                        found -> new ResolutionConflict(
                                "patchedDependencies has a patch for a version of " + found.group("name")
                                        + " that would not be installed",
                                withParents(found.group("name")))));
    }

    private Optional<ResolutionConflict> match(Pattern pattern, Function<Matcher, ResolutionConflict> reading) {
        return Optional.of(pattern.matcher(output)).filter(Matcher::find).map(reading);
    }

    private Set<String> withParents(String... names) {
        return Arrays.stream(names)
                .flatMap(name -> Stream.concat(
                        Stream.of(name),
                        job.project().tree().bringing(locked -> locked.name().equals(name)).stream()))
                .collect(Collectors.toSet());
    }

    private ResolutionConflict unrecognised() {
        List<String> lines = output.lines()
                .map(line -> line.replaceFirst("^npm (error|ERR!)", "").strip())
                .filter(line -> !NOISE.matcher(line).matches())
                .distinct()
                .toList();
        return new ResolutionConflict(
                command + " failed: "
                        + UntrustedText.line(String.join(" ", lines.subList(0, Math.min(LINES, lines.size()))), 450),
                Set.of());
    }
}
