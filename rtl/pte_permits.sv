// The one permission check. The walker runs it on a leaf, and the TLB on every hit.
module pte_permits (
    input  logic       readable_i,    // the PTE's R
    input  logic       writable_i,    // the PTE's W
    input  logic       executable_i,  // the PTE's X
    input  logic       user_i,        // the PTE's U
    input  logic [1:0] access_i,      // load, store or fetch
    input  logic       supervisor_i,  // the CPU is in supervisor mode
    input  logic       sum_i,         // the supervisor may load from and store to user pages
    input  logic       mxr_i,         // loads may read execute-only pages
    output logic       permitted_o    // the access may go ahead
);

  logic privilege_ok, access_ok;

  assign privilege_ok = user_i ? !supervisor_i || (sum_i && access_i != pagewave_pkg::AccessFetch)
                               : supervisor_i;

  always_comb begin
    case (access_i)
      pagewave_pkg::AccessStore: access_ok = writable_i;
      pagewave_pkg::AccessFetch: access_ok = executable_i;
      default:                   access_ok = readable_i || (mxr_i && executable_i);
    endcase
  end

  assign permitted_o = privilege_ok && access_ok;

endmodule
