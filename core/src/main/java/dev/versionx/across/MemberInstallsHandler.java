package dev.versionx.across;

import dev.versionx.apply.MemberPlan;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.Seat;
import dev.versionx.plan.FleetStep;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Installs members' dependencies side by side. One that fails does not stop the others, and only it runs again. */
public final class MemberInstallsHandler implements TaskHandler<FleetStep.InstallInMembers> {
    @Override
    public PreparedTask prepare(
            FleetStep.InstallInMembers step, ApplyContext applyContext, Map<String, TextFile> planned) {
        Map<Seat, MemberPlan> memberPlans = new LinkedHashMap<>();
        MemberPlan.of(applyContext).stream()
                .filter(memberPlan -> step.members().contains(memberPlan.seat().name()))
                .forEach(memberPlan -> memberPlans.put(memberPlan.seat(), memberPlan));
        return notes -> {
            List<Seat> due = memberPlans.keySet().stream()
                    .filter(seat -> notes.get(key(seat.name())).isEmpty())
                    .toList();
            new Crowd(applyContext.context(), due).all((own, seat) -> {
                Objects.requireNonNull(memberPlans.get(seat)).install(own);
                synchronized (memberPlans) {
                    notes.put(key(seat.name()), "done");
                }
                return seat;
            });
        };
    }

    @Override
    public boolean mayHaveHappened(FleetStep.InstallInMembers step, ApplyContext applyContext, JournalNotes notes) {
        return step.members().stream().anyMatch(member -> notes.get(key(member)).isPresent());
    }

    private static String key(String member) {
        return "installed " + member;
    }
}
