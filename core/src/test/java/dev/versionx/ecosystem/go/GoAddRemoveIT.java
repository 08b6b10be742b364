package dev.versionx.ecosystem.go;

import static dev.versionx.ecosystem.go.ModuleProxy.HOST;
import static dev.versionx.ecosystem.go.ModuleProxy.code;
import static dev.versionx.ecosystem.go.ModuleProxy.manifest;
import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.update.AddRemoveRequest;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GoAddRemoveIT extends GoCase {
    private Plan add(String name) {
        return core().dependencies(AddRemoveRequest.adding(HOST + name), PlanOptions.apply());
    }

    private Plan remove(String name) {
        return core().dependencies(AddRemoveRequest.removing(HOST + name), PlanOptions.apply());
    }

    @Test
    void aFirstModuleIsAddedReadyToImportAndIsRemovedWithWhatItBrought() {
        proxy.publishWith("outer", "v1.1.0", manifest("outer", "1.22"));
        app("");
        Map<String, String> before = sandbox.files();

        assertThat(held(add("outer"))).singleElement().asString().contains("needs go 1.22");
        assertThat(sandbox.read("go.mod")).contains("outer v1.0.0\n", "inner v1.0.0 // indirect\n");
        core().undo(null, PlanOptions.apply());
        assertThat(sandbox.files()).isEqualTo(before);

        add("outer");
        sandbox.write("p.go", code("outer"));
        go(".", "build -mod=readonly ./...");
        assertFails(ErrorCode.TOOL_FAILED, () -> remove("outer"), "still uses it");

        sandbox.write("p.go", code());
        assertThat(remove("outer").notes()).isEmpty();
        assertThat(sandbox.read("go.mod") + sandbox.read("go.sum")).doesNotContain("outer", "inner");
    }

    @Test
    void anIndirectRequirementBecomesDirectButNotBelowAnothersMinimum() {
        proxy.publish("inner", "v1.1.0");
        proxy.publish("outer", "v1.1.0", "inner v1.1.0");
        app("", "outer v1.1.0");

        assertFails(ErrorCode.TOOL_FAILED, () -> add("inner@v1.0.0"), "outer v1.1.0 needs", ">=v1.1.0");
        add("inner");
        assertThat(sandbox.read("go.mod")).contains("inner v1.1.0\n").doesNotContain("indirect");
        go(".", "build -mod=readonly ./...");
    }
}
