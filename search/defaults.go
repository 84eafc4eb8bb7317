package search

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"github.com/wavedim/wavedim/topology"
)

const leastEffort, mostEffort = 1e-3, 1e6

// withDefaults fills in and checks the options.
func (o Options) withDefaults() (Options, error) {
	o.Shape, o.Vary, o.Effort = cmp.Or(o.Shape, PerLink), cmp.Or(o.Vary, Wavelengths), cmp.Or(o.Effort, 1)
	o.Workers = cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	if o.Simulator == nil {
		o.Verify = cmp.Or(o.Verify, Off)
	}
	o.Verify = cmp.Or(o.Verify, Refine)
	if o.Progress == nil {
		o.Progress = func(Progress) {}
	}
	return o, o.check()
}

func (o Options) check() error {
	switch inRange := o.Effort >= leastEffort && o.Effort <= mostEffort; {
	case o.Shape != PerLink && o.Shape != Uniform:
		return fmt.Errorf("unknown plan %q; use %s or %s", o.Shape, PerLink, Uniform)
	case o.Vary != Wavelengths && o.Vary != Slots:
		return fmt.Errorf("cannot vary %q; use %s or %s", o.Vary, Wavelengths, Slots)
	case o.Verify != Off && o.Verify != Check && o.Verify != Refine:
		return fmt.Errorf("unknown verification %q; use %s, %s or %s", o.Verify, Off, Check, Refine)
	case !inRange:
		return fmt.Errorf("effort is %g; give a number from %g to %g", o.Effort, leastEffort, mostEffort)
	case o.Requests < 0:
		return fmt.Errorf("requests is %d; give a positive number", o.Requests)
	case o.MaxConverters < 0:
		return fmt.Errorf("the most converters is %d; give a positive number", o.MaxConverters)
	case o.Workers < 0:
		return fmt.Errorf("workers is %d; give a positive number", o.Workers)
	}
	return nil
}

// forDimension is withDefaults, with what sizing p asks of the options.
func (o Options) forDimension(p *topology.Problem) (Options, error) {
	o, err := o.withDefaults()
	switch {
	case err != nil:
		return o, err
	case o.Model == nil && (o.Verify != Refine || p.Switch() != nil):
		return o, errors.New("there is no model to size with; set Options.Model, or refine a network with Options.Simulator")
	case o.Simulator == nil && o.Verify != Off:
		return o, fmt.Errorf("verification %q needs a simulator; set Options.Simulator", o.Verify)
	case p.NumDemands() == 0:
		return o, errors.New("there is no traffic to size for; add a connection")
	case p.Switch() != nil && o.Vary == Slots:
		return o, errors.New("the wavelengths of an ingress switch have no slots; vary its wavelengths")
	}
	return o, nil
}
