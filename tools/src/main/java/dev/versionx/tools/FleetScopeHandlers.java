package dev.versionx.tools;

import dev.versionx.Fleet;
import dev.versionx.RuntimeInventory;
import dev.versionx.Runtimes;
import dev.versionx.Shell;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Crowd;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.shell.Diagnosis;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.Operation.Signature;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What the operations on runtimes, policy and the setup do across members. */
final class FleetScopeHandlers {
    static final Signature<Requests.Sync, PlanResult> SYNC = OperationCatalog.planningAcross(
            Requests.Sync.class, (request, call) -> call.fleet().sync(request.options()));

    static final Signature<RuntimeRequests.Installing, PlanResult> INSTALL =
            OperationCatalog.planningAcross(RuntimeRequests.Installing.class, (request, call) -> {
                refuse(Requests.isOn(request.adopt()), "adopt");
                return call.fleet()
                        .install(
                                request.tools(),
                                Requests.isOn(request.upgrade()),
                                Requests.isOn(request.force()),
                                Requests.planOnly(request.ttl(), request.bind()));
            });

    static final Signature<RuntimeRequests.Using, PlanResult> USE =
            OperationCatalog.planningAcross(RuntimeRequests.Using.class, (request, call) -> {
                refuse(request.alias() != null, "alias");
                return call.fleet().use(request.request(), Requests.planOnly(request.ttl(), request.bind()));
            });

    static final Signature<RuntimeRequests.Listing, MemberResults> RUNTIMES = MemberResults.of(new Signature<>(
            RuntimeRequests.Listing.class, RuntimeInventory.class, FleetScopeHandlers::pinned, new RuntimesView()));

    private FleetScopeHandlers() {}

    /** What is only installed is the same for all members. */
    private static RuntimeInventory pinned(OperationCall call, RuntimeRequests.Listing request) {
        RuntimeInventory all = request.run(Runtimes.open(call.context()));
        return new RuntimeInventory(
                all.directory(),
                all.runtimes().stream().filter(entry -> entry.source() != null).toList(),
                all.versions(),
                all.latest(),
                all.aliases(),
                all.plugins());
    }

    static PolicyView.Result check(OperationCall call, PolicyOperations.Check request) {
        if (request.namesPlan()) {
            return request.run(call);
        }
        Fleet fleet = call.fleet();
        return PolicyView.Result.of(
                fleet.core(), null, fleet.check(), Requests.isOn(request.explain()) ? fleet.explain() : null);
    }

    /** The installation's problems once, and then each member's own under its name. */
    static Diagnosis doctor(OperationCall call) {
        Diagnosis whole = Shell.open(call.context()).doctor();
        Set<String> files = new LinkedHashSet<>(whole.files());
        Set<String> runtimes = new LinkedHashSet<>(whole.runtimes());
        Map<Diagnosis.Finding, List<String>> found = new LinkedHashMap<>();
        for (Crowd.Result<Diagnosis> result :
                call.each(member -> Shell.open(member.context()).doctor())) {
            Diagnosis own = result.value();
            Stream<Diagnosis.Finding> problems = Stream.ofNullable(result.failure())
                    .map(failure ->
                            new Diagnosis.Finding(UntrustedText.line(failure.getMessage(), 600), failure.hint()));
            if (own != null) {
                files.addAll(own.files());
                runtimes.addAll(own.runtimes());
                problems = own.problems().stream()
                        .filter(problem -> !whole.problems().contains(problem));
            }
            problems.forEach(problem -> found.computeIfAbsent(problem, unused -> new ArrayList<>())
                    .add(result.seat().name()));
        }
        List<Diagnosis.Finding> problems = new ArrayList<>(whole.problems());
        found.forEach((problem, members) -> problems.add(
                new Diagnosis.Finding(RepositoryChecks.some(members) + ": " + problem.message(), problem.hint())));
        return new Diagnosis(
                whole.facts(),
                whole.variables(),
                whole.settings(),
                List.copyOf(files),
                whole.plugins(),
                List.copyOf(runtimes),
                problems);
    }

    private static void refuse(boolean given, String argument) {
        if (given) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    argument + " concerns this machine and not a member, so it takes no scope");
        }
    }
}
