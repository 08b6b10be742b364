package dev.versionx.policy;

import dev.versionx.plan.Step;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wildcard;
import dev.versionx.workspace.Ecosystems;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rule on where packages and downloads come from. An entry is HOST or HOST:PORT, with wildcards. */
record AllowedHostsCheck(List<String> allow) implements RuleCheck {
    private static final Pattern ADDRESS =
            Pattern.compile("(?i)\\b[a-z][a-z0-9+]*:(?:\\\\?/){2}(?:[^/\\s\"'?#\\\\]*@)?([^/\\s\"'?#,}\\\\]+)");

    /** Lockfile lines whose addresses nothing is fetched from: comments, funding links and notices. */
    private static final Pattern PROSE =
            Pattern.compile("\\s*(#|\"(url|funding|deprecated|license)\":|\"[^\"]*\",?$|deprecated:|description =).*");

    @Override
    public void validate() {
        allow.stream().filter(entry -> entry.contains("/")).findFirst().ifPresent(entry -> {
            throw new IllegalArgumentException(UntrustedText.quote(entry) + " is not a host, with or without a port");
        });
    }

    @Override
    public Stream<Breach> breaches(RuleContext ruleContext, List<RuleSubject> subjects) {
        Stream<Breach> asked = ruleContext.lookups().ask(RuleCheck.moves(subjects, true)).stream()
                .flatMap(answer -> answer.hosts().isEmpty()
                        ? Stream.of(new Breach(
                                answer.move(),
                                "the registry of " + answer.move() + " is not known: " + answer.problem()))
                        : foreign(
                                        answer.move(),
                                        answer.hosts().stream(),
                                        answer.move().open().manifest() + " takes packages from ")
                                .map(breach -> breach.in(answer.move().open().manifest())));
        Stream<Breach> written = ruleContext.plan().isPresent()
                ? RuleCheck.acts(subjects).flatMap(act -> foreign(act, hostsOf(act), act + " fetches from "))
                : RuleCheck.moves(subjects, true)
                        .collect(Collectors.toMap(
                                move -> move.open().key(), move -> move, (first, later) -> first, TreeMap::new))
                        .values()
                        .stream()
                        .flatMap(move -> move.open().project().lockfiles().stream()
                                .flatMap(lockfile -> foreign(
                                        move,
                                        hostsIn(move.open()
                                                .files()
                                                .require(lockfile)
                                                .text()
                                                .lines()),
                                        lockfile + " fetches from ")));
        return Stream.concat(asked, written);
    }

    private static Stream<String> hostsOf(RuleSubject.Act act) {
        return act.step() instanceof Step.Task task
                ? hostsIn(task.addresses().stream())
                : act.changes().stream().flatMap(AllowedHostsCheck::newIn);
    }

    /** A manifest's changed line may also hold a home page, so there only a host that is new to the file counts. */
    private static Stream<String> newIn(ChangedFile file) {
        if (Ecosystems.isLockfile(file.path())) {
            return hostsIn(file.newLines().stream());
        } else if (Ecosystems.reading(file.path()).isEmpty() && !GuardedSettings.isManagerSettings(file.path())) {
            return Stream.empty();
        }
        Set<String> known = hostsIn(
                        file.before().stream().flatMap(text -> text.text().lines()))
                .collect(Collectors.toSet());
        return hostsIn(file.newLines().stream()).filter(host -> !known.contains(host));
    }

    private static Stream<String> hostsIn(Stream<String> lines) {
        return lines.filter(line -> !PROSE.matcher(line).matches())
                .flatMap(line -> ADDRESS.matcher(line).results())
                .map(found -> found.group(1));
    }

    private Stream<Breach> foreign(RuleSubject subject, Stream<String> hosts, String lead) {
        return hosts.map(host -> host.toLowerCase(Locale.ROOT))
                .distinct()
                .filter(host -> allow.stream()
                        .map(entry -> entry.strip().toLowerCase(Locale.ROOT))
                        .noneMatch(entry -> Wildcard.matches(entry, host)
                                || Wildcard.matches(entry, host.replaceFirst(":\\d+$", ""))))
                .map(host -> new Breach(subject, lead + host + ", which is not an allowed host"));
    }

    @Override
    public boolean judgesWorkspace() {
        return true;
    }

    @Override
    public String describe() {
        return "a registry or download host that is not among " + allow;
    }
}
