package dev.versionx.policy;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.git.Git;
import dev.versionx.host.Context;
import dev.versionx.plan.Kind;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.SetWaiver;
import dev.versionx.plan.Step;
import dev.versionx.step.EditHandler;
import dev.versionx.text.Digest;
import dev.versionx.text.Durations;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Workspace;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Plans a waiver's file, and carries out that step. */
public final class WaiverPlanner implements EditHandler<SetWaiver> {
    public static PlanProposal plan(Context context, Workspace workspace, WaiverRequest request) {
        Path root = workspace.root();
        Path base = baseOf(request.rule(), PolicyEvaluator.policiesOf(context, workspace), root);
        String author = Optional.ofNullable(request.author())
                .or(() -> Git.user(context, root))
                .or(() -> context.variable("USER"))
                .orElse("");
        if (request.reason().isBlank() || author.isBlank()) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "A waiver needs " + (author.isBlank() ? "an author" : "a reason"),
                    author.isBlank() ? "Give --author, or set git's user.name." : "Give --reason.");
        }
        try {
            request.scope().validate();
        } catch (IllegalArgumentException e) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, String.valueOf(e.getMessage()), "Repeat --package for each name.", e);
        }
        Instant expires = expiry(request.expires(), context.clock().instant());
        String name =
                request.rule() + "-" + Digest.of(request + " " + expires).hex().substring(0, 8) + ".toml";
        String file =
                root.relativize(base.resolve(Waiver.DIRECTORY).resolve(name)).toString();
        String effect = "Waives " + request.rule() + " for " + request.scope() + " until " + expires;
        PlannedEdits edits = new PlannedEdits(Map.of(file, FileSnapshot.load(root.resolve(file), file)));
        if (edits.file(file).isEmpty()) {
            edits.add(
                    new SetWaiver(
                            "Create " + file,
                            effect,
                            file,
                            Step.Action.CREATE,
                            request.rule(),
                            request.scope().packages(),
                            request.scope().members(),
                            request.reason().strip(),
                            author.strip(),
                            expires),
                    new WaiverPlanner());
        }
        return new PlanProposal(
                PlanDraft.of(
                        Kind.WAIVER,
                        edits.steps().isEmpty()
                                ? "Nothing to do: " + file + " exists"
                                : "Waive " + request.rule() + " until " + expires,
                        edits.steps(),
                        List.of()),
                edits.prerequisites());
    }

    private static Path baseOf(String rule, PolicyFileChain policies, Path root) {
        List<PolicyFile> holders = policies.files().stream()
                .filter(file ->
                        file.rules().stream().anyMatch(known -> known.id().equals(rule)))
                .toList();
        if (holders.isEmpty()) {
            List<String> known = policies.files().stream()
                    .flatMap(file -> file.rules().stream())
                    .map(PolicyRule::id)
                    .toList();
            throw new VersionxException(
                    ErrorCode.NOT_FOUND,
                    "The policy has no rule " + UntrustedText.quote(rule),
                    Wording.didYouMean(rule, known).orElse("See the rules with: versionx policy explain"));
        }
        return holders.stream()
                .filter(file -> !file.personal() && file.base().startsWith(root))
                .map(PolicyFile::base)
                .findFirst()
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        "The rule " + rule + " is in " + holders.get(0).file() + ", outside this workspace",
                        "Its waivers lie beside it. Run this with --cwd "
                                + holders.get(0).base()));
    }

    private static Instant expiry(String text, Instant now) {
        Instant expires;
        try {
            expires = text.contains("-")
                    ? PolicyDates.parse(text, ZoneOffset.UTC, true)
                    : now.plus(Durations.parse(text));
        } catch (IllegalArgumentException e) {
            throw new VersionxException(ErrorCode.INVALID_ARGUMENT, "expires: " + e.getMessage(), null, e);
        }
        if (!expires.isAfter(now) || expires.isAfter(now.plus(Duration.ofDays(36_500)))) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    "expires must be within the next 100 years, and is " + expires,
                    "Give a length of time, such as 30d.");
        }
        return expires.truncatedTo(ChronoUnit.SECONDS);
    }

    @Override
    public boolean accepts(SetWaiver step, Path root) {
        return step.file().matches("(.*/)?" + Pattern.quote(Waiver.DIRECTORY) + "/[^/]+\\.toml");
    }

    @Override
    public Optional<TextFile> edit(SetWaiver step, PlannedEdits files) {
        Optional<String> before = files.file(step.file()).map(TextFile::text);
        if (step.action() == Step.Action.CREATE && before.isEmpty()) {
            return Optional.of(TextFile.of(step.file(), Waiver.text(step)));
        } else if (step.action() == Step.Action.DELETE && before.equals(Optional.of(Waiver.text(step)))) {
            return Optional.empty();
        }
        throw PlannedEdits.unfit(step, "the waiver is not as the step expects");
    }
}
