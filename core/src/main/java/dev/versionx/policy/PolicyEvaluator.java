package dev.versionx.policy;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ApprovalRequiredException;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.Problem;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.state.StateStore;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PlanJudge;
import dev.versionx.text.Digest;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Trust;
import dev.versionx.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Evaluates the policy for one plan, or for a workspace. Whatever cannot be read or evaluated denies. */
public final class PolicyEvaluator implements PlanJudge {
    private static final String UNREADABLE = "policy";

    /** The start of an error in one of the workspace's own files. */
    private static final Pattern PLACE = Pattern.compile("([^/:\\n][^:\\n]*):(\\d{1,9}):\\d+: ");

    private final Context context;
    private final StateStore state;
    private final Path root;
    private final Optional<ApplyContext> applying;
    private final Optional<Plan> plan;
    private final Supplier<PolicyFileChain> loader;
    private final List<Verdict.Finding> findings = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> checked = new ArrayList<>();
    private @Nullable PolicyFileChain loaded;

    /** The member's part of {@code plan} that the rules hear. Approvals and signatures are always the whole plan's. */
    private Optional<Plan> heard;

    private boolean mayElicit = true;

    private PolicyEvaluator(
            Context context,
            StateStore state,
            Path root,
            Optional<ApplyContext> applying,
            Supplier<PolicyFileChain> loader) {
        this.context = context;
        this.state = state;
        this.root = root;
        this.applying = applying;
        this.plan = applying.map(ApplyContext::plan);
        this.heard = plan;
        this.loader = loader;
    }

    /** The plan's paths must be checked before it is asked anything. */
    public static PolicyEvaluator of(ApplyContext applying) {
        return new PolicyEvaluator(
                applying.context(),
                applying.state(),
                applying.root(),
                Optional.of(applying),
                () -> policiesOf(applying.context(), applying.root(), applying.plan()));
    }

    private static PolicyFileChain policiesOf(Context context, Path root, Plan plan) {
        return new PolicyFileChain(
                context,
                root,
                plan.steps().stream()
                        .flatMap(step -> step instanceof Step.Edit edit
                                ? Stream.of(edit.path())
                                : ((Step.Task) step).reads().stream()));
    }

    /** {@code outer} is the workspace that has this one as a member, or its own top. */
    public static Verdict workspace(Context context, StateStore state, Workspace workspace, Path outer) {
        PolicyEvaluator evaluator = new PolicyEvaluator(
                context,
                state,
                workspace.root(),
                Optional.empty(),
                () -> outer.equals(workspace.root())
                        ? policiesOf(context, workspace)
                        : policiesOf(context, workspace).within(new PolicyFileChain(context, outer, Stream.empty())));
        return evaluator.verdict(List.of(), new PlannedEdits(Map.of()), unused -> {
            evaluator.notes.addAll(evaluator.policies().strayMembers(workspace));
            return RuleSubjects.of(context, workspace);
        });
    }

    static PolicyFileChain policiesOf(Context context, Workspace workspace) {
        return new PolicyFileChain(
                context,
                workspace.root(),
                workspace.projects().stream()
                        .flatMap(open -> open.project().members().stream())
                        .map(WorkspacePackage::manifest));
    }

    /** {@code steps} are those that have yet to run, and {@code edits} is what they make of the files. */
    public Verdict verdict(List<Step> steps, PlannedEdits edits) {
        return steps.isEmpty()
                ? Verdict.of(List.of(), List.of())
                : verdict(
                        steps,
                        edits,
                        changed -> RuleSubjects.of(
                                context,
                                state,
                                root,
                                applying.orElseThrow().registry(),
                                steps,
                                changed,
                                RuntimeVersionCheck.limitedBy(policies()),
                                notes::add));
    }

    @Override
    public void include(String member, Path memberRoot, Plan memberPlan, List<Step> steps, PlannedEdits edits) {
        PolicyEvaluator own = new PolicyEvaluator(
                context.withCwd(memberRoot),
                state,
                memberRoot,
                applying,
                () -> policiesOf(context, memberRoot, memberPlan).within(policies()));
        own.heard = Optional.of(memberPlan);
        Verdict verdict = own.verdict(steps, edits);
        String lead = UntrustedText.line(member, 200) + ": ";
        verdict.findings()
                .forEach(finding -> findings.add(new Verdict.Finding(
                        finding.rule(),
                        finding.action(),
                        lead + finding.message(),
                        finding.file() == null ? null : member + "/" + finding.file(),
                        finding.line(),
                        finding.source(),
                        finding.liftedBy())));
        verdict.notes().forEach(note -> notes.add(lead + note));
        checked.addAll(verdict.checked());
        mayElicit &= own.loaded == null || own.mayElicit();
    }

    private boolean mayElicit() {
        return mayElicit
                && policies().files().stream()
                        .noneMatch(file -> Boolean.FALSE.equals(file.agents().elicitation()));
    }

    /** The verdict if the plan may run, and else an error that gives its reasons. */
    public Verdict enforce(List<Step> steps, PlannedEdits edits) {
        Verdict verdict = verdict(steps, edits);
        Digest id = plan.orElseThrow().id();
        if (verdict.decision() == Decision.DENY) {
            throw new VersionxException(
                    ErrorCode.POLICY_DENIED,
                    "The policy denies the plan " + id.abbreviated() + ":" + verdict.reasons(),
                    wayOut(verdict.standing(Decision.DENY).get(0), id));
        } else if (verdict.decision() == Decision.APPROVE) {
            state.plans().keep(plan.orElseThrow(), root);
            throw new ApprovalRequiredException(
                    id.hex(),
                    root.toString(),
                    mayElicit(),
                    "A person must approve the plan " + id.abbreviated() + ":" + verdict.reasons(),
                    "A person can read and approve it with: versionx plan approve " + id.abbreviated());
        }
        return verdict;
    }

    @Override
    public List<String> admit(List<Step> steps, PlannedEdits edits) {
        Verdict verdict = enforce(steps, edits);
        if (!verdict.findings().isEmpty()) {
            String passed = verdict.findings().stream()
                    .map(finding -> finding.rule() + ": " + Objects.requireNonNullElse(finding.liftedBy(), "warning"))
                    .distinct()
                    .collect(Collectors.joining("; "));
            state.audit().record("allowed", root, plan.orElseThrow().id(), passed);
        }
        return verdict.standing(Decision.WARN).stream()
                .limit(20)
                .map(Verdict.Finding::toString)
                .toList();
    }

    private String wayOut(Verdict.Finding denial, Digest id) {
        if (denial.source() == null) {
            return "Fix that, and see whether it is enough with: versionx policy check " + id.abbreviated();
        }
        boolean unsigned = policies().files().stream()
                .flatMap(file -> file.rules().stream())
                .anyMatch(rule -> rule.source().equals(denial.source()) && rule.check() instanceof PlanChecks.Signed);
        boolean inherited = policies().files().stream()
                .filter(file -> file.waivedIn().startsWith(context.directories().data()))
                .flatMap(file -> file.rules().stream())
                .anyMatch(rule -> rule.source().equals(denial.source()));
        return unsigned
                ? "The holder of a trusted key can run: versionx plan sign " + id.abbreviated()
                : inherited
                        ? "Leave out what it denies. The rule is the fleet's, so only a waiver in the fleet's repository lifts it."
                        : "Leave out what it denies, or "
                                + (context.origin().isUser()
                                        ? "run: versionx waiver add " + denial.rule() + " --reason TEXT --expires 30d"
                                        : "call waiver_plan with the rule " + denial.rule()
                                                + ", for a person to approve.");
    }

    /** What keeps the workspace's policy from being read, and so denies every plan. */
    public static List<Problem> problems(Context context, Workspace workspace) {
        FileSnapshot checks = new FileSnapshot(workspace.root());
        checks.attempt(() -> policiesOf(context, workspace));
        return checks.problems().stream().map(VersionxException::problem).toList();
    }

    /** The key is one of their own policy, or of a workspace that they trust. */
    @Override
    public boolean isVouchedFor() {
        return !plan.orElseThrow().signatures().isEmpty() && !vouchers().isEmpty();
    }

    private Set<String> vouchers() {
        Trust trust = new Trust(context, state, root);
        return signers(file -> file.personal()
                || (root.startsWith(file.base()) && (trust.isListed() || trust.allows(file.keysAsSetting()))));
    }

    /** The signing keys that {@code versionx trust} lets speak for the user. */
    public static List<SensitiveSetting> sensitive(Context context, Path root) {
        return new PolicyFileChain(context, root, Stream.empty())
                .files().stream()
                        .filter(file -> !file.personal() && !file.keys().isEmpty())
                        .map(PolicyFile::keysAsSetting)
                        .toList();
    }

    private Set<String> signers(Predicate<PolicyFile> whose) {
        Map<String, List<SshKey>> holders = new TreeMap<>();
        policies().files().stream()
                .filter(file -> !file.keys().isEmpty() && whose.test(file))
                .forEach(file -> file.keys()
                        .forEach((name, keys) -> holders.computeIfAbsent(name, unused -> new ArrayList<>())
                                .addAll(keys)));
        return plan.map(signed -> PlanSignatures.signers(signed, holders)).orElse(Set.of());
    }

    private PolicyFileChain policies() {
        if (loaded == null) {
            loaded = loader.get();
        }
        return loaded;
    }

    private Verdict verdict(List<Step> steps, PlannedEdits edits, Function<ChangedFiles, List<RuleSubject>> finder) {
        boolean byAgent = !context.origin().isUser();
        ChangedFiles changed;
        List<RuleSubject> subjects;
        try {
            boolean hasRules =
                    policies().files().stream().anyMatch(file -> !file.rules().isEmpty());
            changed = new ChangedFiles(context, root, hasRules || byAgent ? edits : new PlannedEdits(Map.of()));
            subjects = hasRules ? finder.apply(changed) : List.of();
        } catch (VersionxException e) {
            context.cancellation().check();
            return Verdict.of(List.of(unreadable(e)), notes);
        }
        if (byAgent) {
            AgentSafeguards.findings(context, steps, changed, root, policies())
                    .forEach(finding -> findings.add(approved(finding, this::vouchers)));
        }
        // A member's plan is judged within the whole plan, which says this once.
        if (byAgent
                && heard.equals(plan)
                && plan.filter(state.approvals()::isDeclined).isPresent()) {
            findings.add(AgentSafeguards.rejected());
        }
        for (PolicyFile file : policies().files()) {
            RuleContext ruleContext = new RuleContext(
                    context,
                    root,
                    heard,
                    signers(file::equals),
                    new RegistryLookups(context, new Trust(context, state, root)));
            List<Waiver> waivers = Waiver.in(file.waivedIn(), policies()::name, ruleContext.now(), notes::add);
            List<RuleSubject> governed = subjects.stream()
                    .filter(subject -> file.personal() || isGoverned(subject, file.base()))
                    .toList();
            file.rules().stream()
                    .filter(rule -> rule.sitsIn(ruleContext))
                    .forEach(rule -> hear(rule, file, ruleContext, governed, waivers));
        }
        return Verdict.of(findings, notes, checked);
    }

    private Verdict.Finding unreadable(VersionxException fault) {
        String message = (loaded == null ? "the policy cannot be read: " : "the policy cannot be checked: ")
                + fault.getMessage()
                + (fault.hint() == null || fault.hint().startsWith("Fix ") ? "" : ". " + fault.hint());
        Matcher place = PLACE.matcher(fault.getMessage());
        boolean placed = place.lookingAt();
        return new Verdict.Finding(
                UNREADABLE,
                Decision.DENY,
                UntrustedText.line(message, 800),
                placed ? UntrustedText.line(place.group(1), 300) : null,
                placed ? Integer.valueOf(place.group(2)) : null,
                null,
                null);
    }

    private boolean isGoverned(RuleSubject subject, Path base) {
        String file = subject.file();
        return root.startsWith(base)
                || subject.places().stream()
                        .anyMatch(
                                place -> PolicyFileChain.real(place.directory()).startsWith(base))
                || (file != null && PolicyFileChain.real(root.resolve(file)).startsWith(base));
    }

    private void hear(
            PolicyRule rule,
            PolicyFile file,
            RuleContext ruleContext,
            List<RuleSubject> subjects,
            List<Waiver> waivers) {
        checked.add(file.file() + "#" + rule.id());
        Path base = file.personal() ? root : file.base();
        List<RuleCheck.Breach> breaches;
        try {
            breaches = rule.check()
                    .breaches(
                            ruleContext,
                            subjects.stream()
                                    .filter(subject -> rule.scope().touches(subject, base))
                                    .toList())
                    .toList();
        } catch (VersionxException | IllegalArgumentException e) {
            context.cancellation().check();
            findings.add(new Verdict.Finding(
                    rule.id(),
                    Decision.DENY,
                    UntrustedText.line("the rule cannot be checked: " + e.getMessage(), 600),
                    null,
                    null,
                    rule.source(),
                    null));
            return;
        }
        for (RuleCheck.Breach breach : breaches) {
            String message = UntrustedText.line(
                    breach.message()
                            + (rule.head().message() == null
                                    ? ""
                                    : ". " + rule.head().message()),
                    600);
            Verdict.Finding finding = new Verdict.Finding(
                    rule.id(), rule.action(), message, breach.file(), breach.line(), rule.source(), null);
            List<Waiver> fitting = waivers.stream()
                    .filter(waiver ->
                            waiver.rule().equals(rule.id()) && waiver.scope().covers(breach.subject(), base))
                    .toList();
            Optional<Waiver> active = fitting.stream()
                    .filter(waiver -> waiver.status() != Waiver.Status.EXPIRED)
                    .max(Comparator.comparing(Waiver::expires));
            active.map(List::of).orElse(fitting).stream()
                    .filter(waiver -> waiver.status() != Waiver.Status.ACTIVE)
                    .forEach(waiver -> notes.add("The waiver " + waiver.file()
                            + (active.isPresent() ? " expires at " : " expired at ") + waiver.expires()));
            // Two signers are asked for so that one is not enough: a signature approves any rule but that one.
            findings.add(active.map(waiver -> finding.lifted("waiver " + waiver.file()))
                    .orElseGet(() -> approved(
                            finding,
                            () -> rule.check() instanceof PlanChecks.Signed ? Set.of() : ruleContext.signers())));
        }
    }

    private Verdict.Finding approved(Verdict.Finding finding, Supplier<Set<String>> signers) {
        if (finding.action() != Decision.APPROVE || plan.isEmpty()) {
            return finding;
        }
        return state.approvals()
                .of(plan.get())
                .map(how -> "approval " + how)
                .or(() -> signers.get().stream().findFirst().map(name -> "signature of " + name))
                .map(finding::lifted)
                .orElse(finding);
    }
}
