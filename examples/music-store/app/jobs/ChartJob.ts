import { Inject } from 'sangreal';
import { Job } from 'sangreal/jobs';
import type { ChartService } from '../services/ChartService';

/** Keeps the best sellers on the home page up to date. */
export class ChartJob extends Job {
  static triggers = { every: '5m' };

  @Inject() chartService!: ChartService;

  async execute() {
    await this.chartService.recount();
  }
}
