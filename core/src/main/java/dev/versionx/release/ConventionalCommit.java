package dev.versionx.release;

import dev.versionx.git.CommitChanges;
import dev.versionx.git.SubtreePaths;
import dev.versionx.release.decide.BumpLevel;
import dev.versionx.version.SemVer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A commit message parsed according to Conventional Commits 1.0.0.
 *
 * @param breaking what breaks, if anything does
 * @param releaseAs the version that a {@code Release-As} footer asks for
 */
public record ConventionalCommit(
        CommitChanges revision,
        String type,
        @Nullable String scope,
        String text,
        @Nullable String breaking,
        @Nullable String releaseAs) {
    private static final Pattern HEADER =
            Pattern.compile("([A-Za-z]+)(?:\\(([^()]*)\\))?(!?): +(\\S.*)", Pattern.DOTALL);
    private static final Pattern BREAKING =
            Pattern.compile("(?ms)^BREAKING[ -]CHANGE:\\s*(.*?)(?:\\n\\s*\\n|\\n[\\w-]+: |\\z)");
    private static final Pattern RELEASE_AS = Pattern.compile("(?mi)^Release-As: *v?(\\S+) *$");
    private static final Pattern REVERT =
            Pattern.compile("(?i)Revert \"(.*)\"(?: \\(#\\d+\\))?|revert(?:\\([^()]*\\))?: \"?(.*?)\"?");
    private static final Pattern REVERTED = Pattern.compile("(?m)(?:This reverts commit|^Refs:) ([0-9a-f]{7,64})\\b");

    /** Of one package's unreleased commits, newest first, those that count. A commit and its revert cancel. */
    public static List<ConventionalCommit> of(List<CommitChanges> commits) {
        List<CommitChanges> revisions = commits.stream()
                .flatMap(commit -> SubtreePaths.unsquashed(commit).stream())
                .toList();
        List<ConventionalCommit> found = new ArrayList<>();
        // The commits of one squash share its id.
        Set<CommitChanges> cancelled = Collections.newSetFromMap(new IdentityHashMap<>());
        for (int at = 0; at < revisions.size(); at++) {
            CommitChanges revision = revisions.get(at);
            if (!cancelled.contains(revision)) {
                reverted(revision, revisions.subList(at + 1, revisions.size()))
                        .ifPresentOrElse(cancelled::add, () -> parse(revision).ifPresent(found::add));
            }
        }
        return found;
    }

    /** Whether the revision says that it reverts this commit. */
    public static boolean reverts(CommitChanges revision, String commit) {
        return REVERTED.matcher(revision.message()).results().anyMatch(named -> commit.startsWith(named.group(1)));
    }

    /** A rebase or a squash changes the id that a revert names, so the subject counts too. */
    private static Optional<CommitChanges> reverted(CommitChanges revision, List<CommitChanges> earlier) {
        if (!revision.subject().matches("(?i)(revert|reapply)\\b.*")
                && !revision.message().contains("This reverts commit ")) {
            return Optional.empty();
        }
        return earlier.stream()
                .filter(candidate -> reverts(revision, candidate.id()))
                .findFirst()
                .or(() -> revertedSubject(revision)
                        .flatMap(subject -> earlier.stream()
                                .filter(candidate -> candidate.subject().equals(subject))
                                .findFirst()));
    }

    private static Optional<String> revertedSubject(CommitChanges revision) {
        Matcher revert = REVERT.matcher(revision.subject());
        return revert.matches()
                ? Optional.of(Objects.requireNonNullElse(revert.group(1), revert.group(2)))
                : Optional.empty();
    }

    private static Optional<ConventionalCommit> parse(CommitChanges revision) {
        Optional<String> undone = revertedSubject(revision);
        Matcher header = HEADER.matcher(revision.subject());
        if (undone.filter(subject -> subject.matches("(?i)(chore|docs|ci|test|style|build)\\b[^!]*"))
                .isPresent()) {
            return Optional.empty();
        } else if (!header.matches()) {
            return undone.filter(subject -> HEADER.matcher(subject).matches())
                    .map(subject -> new ConventionalCommit(revision, "revert", null, subject, null, null));
        }
        String body = revision.message().replace("\r\n", "\n");
        String breaking = first(BREAKING, body).filter(note -> !note.isBlank()).orElse(null);
        return Optional.of(new ConventionalCommit(
                revision,
                header.group(1).toLowerCase(Locale.ROOT),
                header.group(2),
                header.group(4),
                breaking == null && !header.group(3).isEmpty() ? header.group(4) : breaking,
                first(RELEASE_AS, body).orElse(null)));
    }

    private static Optional<String> first(Pattern pattern, String text) {
        return pattern.matcher(text).results().findFirst().map(match -> match.group(1));
    }

    /** Below 1.0.0 a breaking change is a minor one. */
    public BumpLevel level(SemVer current) {
        if (breaking != null) {
            return current.major().signum() == 0 ? BumpLevel.MINOR : BumpLevel.MAJOR;
        }
        return switch (type) {
            case "feat", "feature" -> BumpLevel.MINOR;
            case "fix", "perf", "revert", "deps" -> BumpLevel.PATCH;
            default -> BumpLevel.NONE;
        };
    }
}
